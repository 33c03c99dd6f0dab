// What a client keeps between runs, in the file profile.toml: its identity, and for each server
// the pinned key, a generated password and any results that the server has not taken yet.
#pragma once

#include "protocol/lobby/participant.h"
#include "shared/files.h"

namespace throng {

class Profile {
public:
    struct Server {
        std::string address;  ///< As the user names it, in lower case.
        PublicKey key{};
        std::string password;
        PendingResults results;
    };

    /// Creates the profile if there is none. One process at a time can have it open.
    static Result<Profile> open(const std::filesystem::path& folder, Runtime& runtime);

    const SecretKey& identity_seed() const { return seed_; }
    const std::filesystem::path& file() const { return file_; }
    /// Null for a server that has never been visited.
    const Server* find(const std::string& address) const;

    /// Pins `key` for `address` and gives the generated password for that server, once both are
    /// stored. Each server gets its own, so that none can log in as us at another.
    Result<std::string> pin(const std::string& address, const PublicKey& key, Runtime& runtime);
    /// For a pinned server.
    Result<void> set_results(const std::string& address, const PendingResults& results);

private:
    Profile(FileDescriptor claim, std::filesystem::path file)
        : claim_(std::move(claim)), file_(std::move(file)) {}

    Result<void> load();
    Result<void> save() const;

    FileDescriptor claim_;
    std::filesystem::path file_;
    SecretKey seed_;
    std::map<std::string, Server> servers_;
};

}  // namespace throng
