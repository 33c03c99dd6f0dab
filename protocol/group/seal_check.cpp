#include "protocol/group/seal_check.h"

namespace throng {
namespace {

constexpr size_t kMostWaitingFromOne = 4;

}  // namespace

std::optional<Seal> SealCheck::newest() const {
    for (LogIndex index = chain_.last().index; index > chain_.first().index; --index) {
        if (chain_.at(index).serial == 0) {
            return Seal::of(chain_.at(index));
        }
    }
    return std::nullopt;
}

void SealCheck::receive(PeerId from, const Seal& seal) {
    std::deque<Seal>& seals = waiting_[from];
    if (seals.size() == kMostWaitingFromOne) {
        seals.pop_back();  // The oldest are the first that a lagging log can check.
    }
    seals.push_back(seal);
}

std::optional<SealCheck::Fork> SealCheck::find_fork() {
    std::optional<Fork> fork;
    const auto settle = [&](const Seal& seal) {
        if (seal.index < chain_.first().index) {
            return true;
        }
        const LogEntry* ours = first_sealed_from(seal.index);
        if (ours == nullptr || fork) {
            return seal.epoch < chain_.last().epoch && !fork;
        }
        // Only a seal of our own from that epoch shows that its super-peer has given us this past.
        if (ours->epoch == seal.epoch && chain_.at(seal.index).hash != seal.hash &&
            !caught_.contains(ours->author) && log_signer_.is_seal_of(ours->author, seal)) {
            caught_.insert(ours->author);
            fork = {ours->author, seal, Seal::of(*ours)};
        }
        return true;
    };
    for (auto& [peer, seals] : waiting_) {
        std::erase_if(seals, settle);
    }
    return fork;
}

const LogEntry* SealCheck::first_sealed_from(LogIndex index) const {
    for (; index <= chain_.last().index; ++index) {
        if (chain_.at(index).serial == 0) {
            return &chain_.at(index);
        }
    }
    return nullptr;
}

}  // namespace throng
