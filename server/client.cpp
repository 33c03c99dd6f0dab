#include "server/client.h"

namespace throng {

void Client::tell(const wire::SocialEvent& event) const {
    wire::ToClient message;
    *message.mutable_event() = event;
    send(Channel::Reliable, message);
}

void Client::notify(const std::string& notice) const {
    wire::SocialEvent event;
    event.set_notice(notice);
    tell(event);
}

void Client::send_removed(MatchId match, PeerId member, const std::string& reason) const {
    wire::ToClient message;
    message.mutable_removed()->set_match(raw(match));
    message.mutable_removed()->set_peer(raw(member));
    message.mutable_removed()->set_reason(reason);
    send(Channel::Reliable, message);
}

Result<void> Client::check_version(const std::string& what, uint16_t other) const {
    if (other != version()) {
        return bad_input(
            "{} uses protocol version {} and your program uses {}; the older program needs an "
            "update",
            what, other, version());
    }
    return {};
}

void Client::update(const wire::Account& stored) {
    wire::SocialEvent event;
    if (serialise(record) != serialise(stored.record())) {
        *event.mutable_record() = record = stored.record();
        tell(event);
    }
    std::set<AccountId> now_muted;
    wire::Names& names = *event.mutable_muted();
    for (const wire::Account::Muted& other : stored.muted()) {
        now_muted.insert(AccountId{other.account()});
        names.add_names(other.name());
    }
    if (std::exchange(muted, now_muted) != now_muted) {
        tell(event);
    }
}

}  // namespace throng
