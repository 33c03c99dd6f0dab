#include "protocol/group/intake.h"

#include "protocol/group/log_rules.h"
#include "protocol/group/outbox.h"

namespace throng {
namespace {

size_t cost_of(const LogEntry& proposal) {
    return proposal.payload.size() + Signature().size();
}

}  // namespace

void Intake::add(const LogEntry& proposal) {
    const auto known = authors_.find(proposal.author);
    const size_t queued = known != authors_.end() ? known->second.proposals.size() : 0;
    if (!has_room_for_proposals(replica_.chain) || !is_proposal(proposal) ||
        proposal.serial != replica_.chain.last_serial(proposal.author) + queued + 1 ||
        (queued > 0 && known->second.bytes > 2 * Outbox::kMaxProposedBytes) ||
        (replica_.log_signer != nullptr && !replica_.log_signer->is_authentic(proposal))) {
        return;
    }
    const double rate = replica_.pace.author_bytes_per_second;
    Author& author = authors_.try_emplace(proposal.author, Author{{rate, 4 * rate}}).first->second;
    author.proposals.push_back(proposal);
    author.proposals.back().seal.clear();
    author.bytes += cost_of(proposal);
    ++waiting_;
}

std::optional<LogEntry> Intake::take() {
    for (size_t turn = 0; turn < authors_.size() && waiting_ > 0; ++turn) {
        const auto next = authors_.upper_bound(served_last_);
        auto& [peer, author] = *(next != authors_.end() ? next : authors_.begin());
        served_last_ = peer;
        const size_t cost = author.proposals.empty() ? 0 : cost_of(author.proposals.front());
        if (cost > 0 && author.rate.allow(replica_.runtime.now(), static_cast<double>(cost))) {
            LogEntry proposal = std::move(author.proposals.front());
            author.proposals.pop_front();
            author.bytes -= cost;
            --waiting_;
            return proposal;
        }
    }
    return std::nullopt;
}

}  // namespace throng
