#include "client/match/crowd_poll.h"

namespace throng {
namespace {

constexpr uint32_t kStepsUntilUndecided = 4 * arena::kCrowdStepsPerSecond;

}  // namespace

void CrowdPoll::record(PeerId peer, const CrowdHash& vote) {
    if (vote.step >= first_step_) {
        by_step_[vote.step][peer] = vote.hash;
    }
    have_spoken_.insert(peer);
}

void CrowdPoll::forget_before(uint32_t step) {
    first_step_ = step;
    by_step_.erase(by_step_.begin(), by_step_.lower_bound(step));
}

size_t CrowdPoll::electorate() const {
    return std::count_if(voters_.begin(), voters_.end(), [this](PeerId voter) {
        return voter != self_ && have_spoken_.contains(voter);
    });
}

CrowdPoll::Verdict CrowdPoll::judge(const CrowdHash& own) const {
    const auto found = by_step_.find(own.step);
    Votes votes = found != by_step_.end() ? found->second : Votes();
    votes[self_] = own.hash;
    if (const auto hash = majority(votes, voters_.size())) {
        return *hash == own.hash ? Verdict::Agreed : Verdict::Outvoted;
    }
    const bool all_spoke = std::all_of(voters_.begin(), voters_.end(),
                                       [&](PeerId voter) { return votes.contains(voter); });
    const bool disputed = std::any_of(votes.begin(), votes.end(), [&](const auto& vote) {
        return vote.second != own.hash && voters_.contains(vote.first);
    });
    if (!disputed) {
        return Verdict::Open;
    }
    return all_spoke ? Verdict::Split : Verdict::Disputed;
}

std::optional<uint64_t> CrowdPoll::trusted_hash(uint32_t step) const {
    const auto found = by_step_.find(step);
    if (found == by_step_.end()) {
        return std::nullopt;
    }
    if (const auto hash = majority(found->second, electorate())) {
        return hash;
    }
    for (const auto& [peer, hash] : found->second) {
        if (step + kStepsUntilUndecided <= by_step_.rbegin()->first && peer != self_ &&
            voters_.contains(peer)) {
            return hash;
        }
    }
    return std::nullopt;
}

std::vector<PeerId> CrowdPoll::trusted_peers() const {
    std::vector<PeerId> peers;
    for (auto step = by_step_.rbegin(); step != by_step_.rend() && peers.empty(); ++step) {
        const auto trusted = trusted_hash(step->first);
        for (const auto& [peer, hash] : step->second) {
            if (hash == trusted && peer != self_ && voters_.contains(peer)) {
                peers.push_back(peer);
            }
        }
    }
    return peers;
}

std::optional<uint64_t> CrowdPoll::majority(const Votes& votes, size_t electorate) const {
    std::map<uint64_t, size_t> counts;
    for (const auto& [peer, hash] : votes) {
        if (voters_.contains(peer) && 2 * ++counts[hash] > electorate) {
            return hash;
        }
    }
    return std::nullopt;
}

}  // namespace throng
