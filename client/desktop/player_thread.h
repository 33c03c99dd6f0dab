// Runs a Player on its own thread and trades snapshots with the window's, so that a slow frame
// never delays a keep-alive, a tick or the log.
#pragma once

#include <mutex>
#include <thread>

#include "client/launch.h"
#include "shared/runtime/asio_runtime.h"

namespace throng {

/// All that the window shows, apart from the crowd.
struct Situation {
    Space space = Space::Offline;
    bool logged_in = false;
    std::pair<uint32_t, uint32_t> queue;  ///< Waiting and needed.
    std::pair<size_t, size_t> links;      ///< Open and needed.
    std::optional<MatchView> match;
    std::chrono::steady_clock::time_point match_seen;
    std::map<Seat, std::string> names;
    std::deque<Announcement> announcements;
    bool is_super_peer = false;
    Backend backend = Backend::Simd;
    std::optional<MatchOutcome> last_outcome;
    std::optional<Result<void>> ending;
};

class PlayerThread final : private Pilot {
public:
    /// Reads the profile and checks the options, but does not connect yet.
    static Result<std::unique_ptr<PlayerThread>> prepare(const ClientOptions& options);
    ~PlayerThread() override { stop(); }

    Result<void> start(CrowdSetup crowd);
    /// Logs out, and gives the program's result.
    Result<void> finish();

    /// A press of fire or lure counts even if it is over before the next tick.
    void set_controls(const Controls& controls);
    Situation situation() const;

private:
    explicit PlayerThread(const ClientOptions& options)
        : printer_(options.json), status_timer_(runtime_, [this] { publish_status(); }) {}

    Controls drive(const MatchView& view) override;
    void publish_status();
    void stop();

    AsioRuntime runtime_;
    PlayerSetup setup_;
    OutcomePrinter printer_;
    std::unique_ptr<Player> player_;
    Timer status_timer_;
    std::thread thread_;

    mutable std::mutex mutex_;
    Situation situation_;
    Controls held_;
    Controls pressed_;
};

}  // namespace throng
