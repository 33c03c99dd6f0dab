// The crowd hashes that the peers have put into the log, and what they add up to.
#pragma once

#include <map>
#include <set>

#include "client/match/codec.h"

namespace throng {

class CrowdPoll {
public:
    enum class Verdict {
        Open,      ///< Too few have spoken.
        Agreed,    ///< A majority has our hash.
        Outvoted,  ///< A majority has another.
        Disputed,  ///< Someone has another, and some have not spoken yet.
        Split,     ///< All have spoken, and there is no majority.
    };

    explicit CrowdPoll(PeerId self) : self_(self) {}

    void set_voters(std::set<PeerId> voters) { voters_ = std::move(voters); }
    void record(PeerId peer, const CrowdHash& vote);

    /// Drops the votes on earlier steps, and takes no more of them.
    void forget_before(uint32_t step);

    /// Those who have ever voted, and so have a crowd.
    const std::set<PeerId>& have_spoken() const { return have_spoken_; }
    void set_have_spoken(std::set<PeerId> peers) { have_spoken_ = std::move(peers); }
    /// Whether any other voter has.
    bool has_other_crowds() const { return electorate() > 0; }
    /// Whether no voter has been in the match for longer.
    bool is_senior() const { return voters_.empty() || self_ <= *voters_.begin(); }

    Verdict judge(const CrowdHash& own) const;

    /// The hash of a majority of the voters who have a crowd. Late joiners have none yet. Where
    /// no majority has formed in a while, it is that of the voter who has been there longest.
    std::optional<uint64_t> trusted_hash(uint32_t step) const;
    /// The other peers that had the newest trusted hash.
    std::vector<PeerId> trusted_peers() const;

private:
    using Votes = std::map<PeerId, uint64_t>;

    std::optional<uint64_t> majority(const Votes& votes, size_t electorate) const;

    size_t electorate() const;

    PeerId self_;
    uint32_t first_step_ = 0;
    std::set<PeerId> voters_;
    std::set<PeerId> have_spoken_;
    std::map<uint32_t, Votes> by_step_;
};

}  // namespace throng
