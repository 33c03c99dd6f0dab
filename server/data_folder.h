// The files of a server or a master. docs/operations.md lists them.
#pragma once

#include "security/key_file.h"
#include "server/master/terms.h"

namespace throng {

struct MasterFiles {
    /// Makes whatever is missing. Without a `database` URL, the store is a file in the folder.
    /// A shared database remembers the masters' key, and refuses another unless it is a successor
    /// or `accepts_new_key`.
    static Result<MasterFiles> open(const std::filesystem::path& folder,
                                    const std::string& database, bool accepts_new_key,
                                    Runtime& runtime);

    MasterSettings settings;
    std::unique_ptr<Store> store;
};

constexpr const char* kServerKeyComment = "This social server's secret key.";

/// Replaces master.key by a successor. Gives the new public key.
Result<PublicKey> rotate_master_key(const std::filesystem::path& folder, Runtime& runtime);

}  // namespace throng
