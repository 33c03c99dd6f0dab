#include "server/social/social_service.h"

namespace throng {
namespace {

constexpr Duration kLeaderboardLifetime = 2s;

}  // namespace

SocialService::SocialService(Services& services, Matches& matches)
    : services_(services),
      space_(services),
      parties_(services),
      chat_(services, space_, parties_),
      matchmaker_(services, matches, parties_),
      lobbies_(services, matches, parties_),
      trades_(services),
      spectator_relay_(services, matches) {}

void SocialService::receive(Client& client, const wire::ToServer& message) {
    if (message.has_move()) {
        space_.move(client, message.move());
    } else if (message.has_queue()) {
        matchmaker_.set_queued(client, message.queue().join() && !lobbies_.has(client));
    } else if (message.has_watch()) {
        spectator_relay_.show(client, message.watch());
    } else if (message.has_footage()) {
        spectator_relay_.take(client, message.footage());
    } else if (message.has_say()) {
        auto said = allow(client, true);
        said = said ? chat_.say(client, message.say().text()) : said;
        if (!said) {
            client.send(Channel::Reliable, chat_line("", "not sent: " + said.error().message));
        }
    } else if (const auto served = serve(client, message.request()); !served) {
        wire::SocialEvent event;
        const bool for_good =
            message.request().has_enter_lobby() && served.error().kind == Error::Kind::BadInput;
        *(for_good ? event.mutable_lobby_refusal() : event.mutable_notice()) =
            served.error().message;
        client.tell(event);
    }
}

void SocialService::leave(Client& client) {
    matchmaker_.set_queued(client, false);
    lobbies_.leave(client);
    parties_.leave(client);
    trades_.leave(client);
    space_.leave(client);
}

void SocialService::report(Readings& readings) const {
    readings.add("throng_queued", "Players waiting for a match", matchmaker_.waiting());
    readings.add("throng_lobbies", "Open lobbies", lobbies_.count());
    readings.add("throng_chat_lines_total", "Lines said and whispered", chat_.lines());
    readings.add("throng_trades_total", "Trades done", trades_.done());
    readings.add("throng_footage_bytes", "Kept for spectators", spectator_relay_.bytes());
    readings.ticks = space_.ticks();
}

Result<void> SocialService::serve(Client& client, const wire::SocialRequest& request) {
    using Request = wire::SocialRequest;
    THRONG_TRY(allow(client, request.has_whisper() || request.has_say_to_party() ||
                                 request.has_invite() || request.has_offer()));
    switch (request.kind_case()) {
    case Request::kWhisper:
        return chat_.whisper(client, request.whisper());
    case Request::kSayToParty:
        return chat_.say_to_party(client, request.say_to_party());
    case Request::kMute:
    case Request::kUnmute:
        return chat_.set_muted(client, request.has_mute() ? request.mute() : request.unmute(),
                               request.has_mute());
    case Request::kInvite:
        return parties_.invite(client, request.invite());
    case Request::kJoinParty:
        return parties_.join(client, request.join_party());
    case Request::kLeaveParty:
        parties_.leave(client);
        return {};
    case Request::kEnterLobby:
        matchmaker_.set_queued(client, false);
        return lobbies_.enter(client, request.enter_lobby());
    case Request::kLeaveLobby:
        lobbies_.leave(client);
        return {};
    case Request::kStartLobby:
        return lobbies_.start(client);
    case Request::kListLobbies:
        lobbies_.list(client);
        return {};
    case Request::kOffer:
        return trades_.offer(client, request.offer());
    case Request::kAcceptOffer:
        return trades_.accept(client, request.accept_offer());
    case Request::kDeclineOffer:
        return trades_.decline(client, request.decline_offer());
    case Request::kListMatches:
        spectator_relay_.list(client);
        return {};
    case Request::kLeaderboard:
        send_leaderboard(client);
        return {};
    default:
        return bad_input("this server does not know that request");
    }
}

Result<void> SocialService::allow(const Client& client, bool is_heard) {
    if (!services_.account_lease.holds_lease()) {
        return failure("the server has lost touch with its master; try again shortly");
    }
    if (!(is_heard ? lines_ : requests_).allow(client, services_.runtime.now())) {
        return failure("the limit is {}", is_heard ? "2 lines a second" : "5 requests a second");
    }
    return {};
}

void SocialService::send_leaderboard(const Client& client) {
    if (services_.runtime.now() - leaderboard_.second < kLeaderboardLifetime) {
        client.tell(leaderboard_.first);
        return;
    }
    wire::MasterRequest request;
    request.set_leaderboard(true);
    services_.account_lease.ask(
        request, [this, account = client.account](const wire::MasterReply& reply) {
            const Client* asker = services_.find_online(account);
            if (reply.has_leaderboard()) {
                *leaderboard_.first.mutable_leaderboard() = reply.leaderboard();
                leaderboard_.second = services_.runtime.now();
            }
            if (asker != nullptr && reply.has_leaderboard()) {
                asker->tell(leaderboard_.first);
            } else if (asker != nullptr) {
                asker->notify("the leaderboard cannot be read at present");
            }
        });
}

}  // namespace throng
