#include "protocol/group/replica.h"

#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"

namespace throng {

bool Replica::is_barred(PeerId peer) const {
    const auto found = barred_until.find(peer);
    return found != barred_until.end() && runtime.now() < found->second;
}

bool Replica::under_ruling() const {
    const auto& lists = chain.voter_lists();
    return lists.empty() || chain.at(lists.back().index).epoch < first_epoch_of(ruling.generation);
}

const std::vector<Voter>& Replica::voters() const {
    return under_ruling() ? ruling.voters : chain.voter_lists().back().voters;
}

std::span<const Voter> Replica::former_voters() const {
    const auto& lists = chain.voter_lists();
    const uint32_t generation = generation_of(chain.last().epoch);
    for (size_t i = lists.size(); !under_ruling() && i > 1 && lists[i - 1].index > committed; --i) {
        if (generation_of(chain.at(lists[i - 2].index).epoch) != generation) {
            break;
        }
        if (lists[i - 2].voters != voters()) {
            return lists[i - 2].voters;
        }
    }
    return {};
}

std::vector<PeerId> Replica::voter_ids() const {
    std::vector<PeerId> ids;
    for (const Voter& voter : voters()) {
        ids.push_back(voter.peer);
    }
    return ids;
}

bool Replica::is_voter(PeerId peer) const {
    return std::any_of(voters().begin(), voters().end(),
                       [peer](const Voter& voter) { return voter.peer == peer; });
}

bool Replica::may_stand() const {
    return is_voter(self) && !is_barred(self) &&
           generation_of(epoch) <= std::max(ruling.generation, generation_of(chain.last().epoch));
}

bool Replica::send(PeerId peer, Channel channel, wire::LogMessage& message,
                   const SendOptions& options) const {
    message.set_epoch(epoch);
    return host.send_log(peer, channel, serialise(message), options);
}

SendOptions Replica::sharing_a_datagram(const wire::LogMessage& message) const {
    return {.may_wait = pace.batch_interval * 2 / 3,
            .slot = static_cast<uint32_t>(message.kind_case())};
}

}  // namespace throng
