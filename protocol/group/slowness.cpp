#include "protocol/group/slowness.h"

namespace throng {
namespace {

/// Twice this is within the history that the others keep.
constexpr Duration kTrialLength = 25s;
constexpr Duration kPatienceForHistory = 4s;
constexpr Duration kLongestStallOnFullLines = 45s;
constexpr Duration kLongestDownloadQueue = 2s;
constexpr Duration kUntilDownloadIsNamed = 8s;
constexpr double kPauseMemorySeconds = 20;
constexpr double kPausedWhenSlow = 0.25;

}  // namespace

void SlownessMonitor::review(bool is_arriving, TimePoint now) {
    const double elapsed = in_seconds(now - std::exchange(reviewed_, now));
    const double late = std::max(1 - 1.5 * in_seconds(kInterval) / std::max(elapsed, 1e-3), 0.0);
    paused_ += (late - paused_) * std::min(elapsed / kPauseMemorySeconds, 1.0);

    const LogIndex applied = log_.replica().committed;
    const LogIndex gap = log_.confirmed_committed() - applied;
    const bool is_over = now - trial_began_ > kTrialLength;
    const bool is_passed = applied >= trial_goal_ || is_arriving || log_.stalled();
    given_up_ = given_up_ || (is_over && !is_passed && gap >= trial_gap_);
    if (is_passed || is_over) {
        trial_began_ = now;
        trial_goal_ = log_.confirmed_committed();
        trial_gap_ = gap;
    }

    // Others may have a longer past than the super-peer, so they get their turn first.
    const bool progresses = std::exchange(applied_, applied) != applied;
    within_history_ = progresses || gap == 0 || !log_.is_behind_history() ? now : within_history_;
    given_up_ = given_up_ || is_beyond_history();

    received_in_time_ = mesh_.has_download_queue(kLongestDownloadQueue) ? received_in_time_ : now;
    given_up_ = given_up_ || now - received_in_time_ > kTrialLength;

    worked_ = log_.stalled() ? worked_ : now;
    given_up_ = given_up_ || (stalled_for(now) > kLongestStallOnFullLines &&
                              mesh_.uplink().is_short() && !mesh_.connected_peers().empty());
}

std::optional<std::string> SlownessMonitor::cause() const {
    const std::vector<PeerId> peers = mesh_.connected_peers();
    if (paused_ > kPausedWhenSlow) {
        return "this machine is too slow: the game has not been running for much of the time";
    }
    // One narrow path may be the other side's.
    const size_t narrow = std::count_if(peers.begin(), peers.end(), [this](PeerId peer) {
        return mesh_.connection(peer)->has_small_mtu();
    });
    if (narrow >= 2 && 2 * narrow > peers.size()) {
        return kSmallMtu;
    }
    if (mesh_.has_thin_upload()) {
        return fmt::format("the line is too thin: it sends about {:.0f} kbit/s",
                           mesh_.uplink().budget().rate() / 125);
    }
    if (reviewed_ - received_in_time_ > kUntilDownloadIsNamed) {
        return "the line is too thin: what the others send arrives seconds late";
    }
    return std::nullopt;
}

bool SlownessMonitor::is_beyond_history() const {
    return reviewed_ - within_history_ > kPatienceForHistory;
}

std::string SlownessMonitor::explanation() const {
    if (is_beyond_history()) {
        return "it has missed more of the match than the others have kept, and can only join again";
    }
    return cause().value_or("the line is too thin to bring the match's events in time");
}

}  // namespace throng
