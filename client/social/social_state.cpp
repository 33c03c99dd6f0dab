#include "client/social/social_state.h"

namespace throng {
namespace {

template <typename T>
void push_within(std::deque<T>& list, T value, size_t most) {
    list.push_back(std::move(value));
    if (list.size() > most) {
        list.pop_front();
    }
}

}  // namespace

void SocialState::add(ChatLine line) {
    push_within(chat, std::move(line), kMostLines);
    ++lines;
}

void SocialState::apply(const wire::SocialEvent& event) {
    using Event = wire::SocialEvent;
    const auto notify = [this](const std::string& text) {
        add({ChatLine::Kind::Notice, "", text});
    };
    calls += event.has_whisper() || event.has_invitation() || event.has_offer() ? 1 : 0;
    switch (event.kind_case()) {
    case Event::kNotice:
    case Event::kLobbyRefusal:
        return notify(event.notice() + event.lobby_refusal());
    case Event::kWhisper:
        return add({ChatLine::Kind::Whisper, event.whisper().name(), event.whisper().text()});
    case Event::kPartyLine:
        return add({ChatLine::Kind::Party, event.party_line().name(), event.party_line().text()});
    case Event::kInvitation:
        std::erase(invitations, event.invitation());
        return push_within(invitations, event.invitation(), kMostOpen);
    case Event::kParty:
        party.assign(event.party().names().begin(), event.party().names().end());
        for (const std::string& member : party) {
            std::erase(invitations, member);
        }
        return;
    case Event::kMuted:
        muted = {event.muted().names().begin(), event.muted().names().end()};
        return;
    case Event::kLobby:
        lobby = event.lobby();
        return;
    case Event::kLobbies:
        lobbies = event.lobbies();
        return;
    case Event::kMatches:
        matches = event.matches();
        return;
    case Event::kLeaderboard:
        leaderboard = event.leaderboard();
        return;
    case Event::kOffer:
        return push_within(offers, event.offer(), kMostOpen);
    case Event::kTrade:
        std::erase_if(offers, [&](const auto& offer) { return offer.id() == event.trade().id(); });
        return notify(event.trade().refusal().empty() ? "the trade is done"
                                                      : event.trade().refusal());
    default:
        return;
    }
}

void SocialState::lose_server() {
    party.clear();
    invitations.clear();
    lobby.Clear();
    offers.clear();
}

}  // namespace throng
