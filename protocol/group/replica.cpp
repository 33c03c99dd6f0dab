#include "protocol/group/replica.h"

#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"

namespace throng {

bool Replica::under_ruling() const {
    const LogChain::VoterList* list = chain.voter_list();
    return list == nullptr || chain.at(list->index).epoch < first_epoch_of(ruling.generation);
}

const std::vector<Voter>& Replica::voters() const {
    return under_ruling() ? ruling.voters : chain.voter_list()->voters;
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

bool Replica::send(PeerId peer, Channel channel, wire::LogMessage& message) const {
    message.set_epoch(epoch);
    return host.send_log(peer, channel, serialise(message));
}

}  // namespace throng
