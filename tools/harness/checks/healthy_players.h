// "healthy players": nobody is removed from a match unless a fault or a cheat has named it, or its
// own line is below what Throng needs and it is told so.
#pragma once

#include <set>

#include "tools/harness/recording.h"
#include "tools/harness/world.h"

namespace throng {

class HealthyPlayersChecker {
public:
    static constexpr const char* kName = "healthy players";
    /// What Throng states that it needs: each way, for each player of the match.
    static constexpr int kNeededKbitPerPlayer = 16;
    static constexpr size_t kNeededMtu = 1280;

    HealthyPlayersChecker(size_t match_players, Recording& recording, Violations& violations)
        : match_players_(static_cast<int>(match_players)),
          recording_(recording),
          violations_(violations) {}

    /// `other` is the far end of a block.
    void on_fault(const Fault& fault, const Host& target, const Host& other, TimePoint now);
    void on_cheat(const Host& cheater) { named_.insert(cheater.number); }
    /// The player has been given a roster.
    void on_group(const SimulatedPlayer& player, TimePoint now);
    /// Its log has committed the end of the match.
    void on_finished(const SimulatedPlayer& player) { finished_.insert(player.host().number); }
    /// It is still in its group.
    void on_removed(const SimulatedPlayer& player, const std::string& reason, TimePoint now);
    void on_warned(const SimulatedPlayer& player, const std::string& cause);

    /// The numbers of the hosts that a fault or a cheat has named.
    const std::set<size_t>& named() const { return named_; }
    /// Whether it was removed for its line, rightly and with that reason.
    bool was_told_of_its_line(const SimulatedPlayer& player) const {
        return told_.contains(player.host().number);
    }
    /// The hosts that were rightly warned of their lines, and so may lag by any time.
    const std::set<size_t>& warned() const { return warned_; }

private:
    bool rightly_names_line(const SimulatedPlayer& player, const std::string& text) const;
    bool is_below_need(const Conditions& line) const;
    bool failed_in_limbo_through_another(const SimulatedPlayer& player) const;

    int match_players_;
    Recording& recording_;
    Violations& violations_;
    std::set<size_t> named_;
    std::set<size_t> finished_;
    std::set<size_t> told_;
    std::set<size_t> warned_;
    std::map<size_t, TimePoint> roster_times_;
    TimePoint faults_felt_until_ = kLongAgo;
};

}  // namespace throng
