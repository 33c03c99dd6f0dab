#include "server/social/parties.h"

namespace throng {
namespace {

constexpr Duration kInvitationLifetime = 60s;

}  // namespace

Result<void> Parties::invite(const Client& inviter, const std::string& name) {
    const auto guest = services_.find_other(inviter, name);
    THRONG_TRY(guest);
    THRONG_TRY(inviter.check_version((*guest)->name, (*guest)->version()));
    THRONG_TRY(check_room(inviter));
    const TimePoint now = services_.runtime.now();
    for (auto old = invitations_.lower_bound({inviter.account, {}});
         old != invitations_.end() && old->first.first == inviter.account;) {
        old = now - old->second > kInvitationLifetime ? invitations_.erase(old) : std::next(old);
    }
    if (!(*guest)->muted.contains(inviter.account)) {
        invitations_[{inviter.account, (*guest)->account}] = now;
        wire::SocialEvent event;
        event.set_invitation(inviter.name);
        (*guest)->tell(event);
    }
    return {};
}

Result<void> Parties::join(Client& client, const std::string& inviter_name) {
    const auto found = services_.find_other(client, inviter_name);
    THRONG_TRY(found);
    Client& leader = **found;
    const auto invitation = invitations_.extract({leader.account, client.account});
    if (!invitation || services_.runtime.now() - invitation.mapped() > kInvitationLifetime) {
        return bad_input("{} has not invited you within the last minute", leader.name);
    }
    // An invitation outlasts its guest's login.
    THRONG_TRY(client.check_version(leader.name, leader.version()));
    THRONG_TRY(check_room(leader));
    leave(client);
    const Party party =
        parties_.try_emplace(leader.account, std::make_shared<std::vector<Client*>>(1, &leader))
            .first->second;
    party->push_back(&client);
    parties_[client.account] = party;
    announce(*party);
    return {};
}

void Parties::leave(const Client& client) {
    invitations_.erase(invitations_.lower_bound({client.account, {}}),
                       invitations_.upper_bound({client.account, AccountId{UINT64_MAX}}));
    const auto entry = parties_.extract(client.account);
    if (!entry) {
        return;
    }
    std::vector<Client*>& members = *entry.mapped();
    std::erase(members, &client);
    if (members.size() == 1) {
        parties_.erase(members.front()->account);
    }
    announce(members);
    announce(with(client));
}

std::vector<Client*> Parties::with(const Client& client) const {
    const auto found = parties_.find(client.account);
    return found != parties_.end() ? *found->second
                                   : std::vector{services_.find_online(client.account)};
}

Result<void> Parties::check_room(const Client& leader) const {
    const std::vector<Client*> party = with(leader);
    const int most = (services_.settings.match_players + 1) / 2;
    if (party.front() != &leader) {
        return bad_input("only {} can invite to that party", party.front()->name);
    }
    if (std::ssize(party) >= most) {
        return bad_input("a party must fit a team, which has {} on this server; a lobby takes more",
                         most);
    }
    return {};
}

void Parties::announce(const std::vector<Client*>& members) {
    wire::SocialEvent event;
    wire::Names& names = *event.mutable_party();
    for (size_t i = 0; i < members.size() && members.size() > 1; ++i) {
        names.add_names(members[i]->name);
    }
    for (const Client* member : members) {
        member->tell(event);
    }
}

}  // namespace throng
