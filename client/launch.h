// From a client's command line to a Player's setup: the profile, the server's address and key, and
// the password. The bot and the desktop client share this.
#pragma once

#include "client/player.h"
#include "client/profile.h"
#include "sim/crowd/backend_choice.h"

namespace throng {

struct ClientOptions {
    std::string server = "127.0.0.1:7777";
    std::string server_key;
    std::string known_as;  ///< In the profile, for a server whose address changes.
    std::string social;
    std::string lobby;  ///< Its name, and then words as for /lobby.
    std::string name;
    std::string password;
    std::string profile;
    std::string bind;
    std::string team_program;  ///< A file. Empty for the built-in one.
    std::string replays;       ///< A folder. Empty: none are kept.
    BackendChoice backend;
    int matches = 0;
    int result_wait = 60;
    bool json = false;
};

/// The server's addresses and key.
Result<LoginDetails> describe_server(const ClientOptions& options, Runtime& runtime);

/// Everything but the crowd, the outcome and the end. The setup keeps the profile open.
Result<PlayerSetup> prepare_player(const ClientOptions& options, Runtime& runtime);

/// Prints each outcome as text as it comes, or the last one as JSON at the end.
class OutcomePrinter {
public:
    explicit OutcomePrinter(bool json) : json_(json) {}

    void add(const MatchOutcome& outcome);
    /// The program's result, given how its player ended.
    Result<void> finish(const Result<void>& ending) const;

private:
    bool json_;
    std::optional<MatchOutcome> last_;
};

/// `throng bot`: plays on the calling thread until done or interrupted.
Result<void> run_bot(const ClientOptions& options);

/// `throng servers`
Result<void> list_servers(const ClientOptions& options);

}  // namespace throng
