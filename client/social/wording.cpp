#include "client/social/wording.h"

#include <fmt/format.h>

#include "protocol/schema/social.pb.h"
#include "shared/text.h"

namespace throng {
namespace {

using Lines = std::vector<std::string>;

std::string list_of(const google::protobuf::RepeatedPtrField<std::string>& names,
                    const char* if_none) {
    return names.empty() ? if_none : fmt::format("{}", fmt::join(names, ", "));
}

std::string describe(const wire::LobbyState& lobby) {
    return fmt::format("lobby '{}': {} of {} players, {} s{}{}; {}", lobby.name(),
                       lobby.member_count(), lobby.settings().players(), lobby.settings().seconds(),
                       lobby.settings().bot_fill() ? ", bots fill up" : "",
                       lobby.has_password() ? ", with a password" : "",
                       list_of(lobby.members(), ""));
}

Lines lines_of(const wire::SocialEvent& event) {
    using Event = wire::SocialEvent;
    Lines lines;
    switch (event.kind_case()) {
    case Event::kWhisper:
        return {fmt::format("[whisper] <{}> {}", event.whisper().name(), event.whisper().text())};
    case Event::kPartyLine:
        return {
            fmt::format("[party] <{}> {}", event.party_line().name(), event.party_line().text())};
    case Event::kInvitation:
        return {fmt::format("* {0} invites you to a party: /join {0}", event.invitation())};
    case Event::kParty:
        return {"* your party: " + list_of(event.party().names(), "none")};
    case Event::kMuted:
        return {"* on your mute list: " + list_of(event.muted().names(), "nobody")};
    case Event::kLobby:
        return {"* " + (event.lobby().name().empty() ? "you are in no lobby now"
                                                     : describe(event.lobby()))};
    case Event::kLobbies:
        for (const wire::LobbyState& lobby : event.lobbies().lobbies()) {
            lines.push_back("* " + describe(lobby));
        }
        return lines.empty() ? Lines{"* there are no lobbies"} : lines;
    case Event::kMatches:
        for (const auto& match : event.matches().matches()) {
            lines.push_back(fmt::format("* match {}, {} s left: {}", to_hex(match.match()),
                                        match.seconds_left(), list_of(match.players(), "")));
        }
        return lines.empty() ? Lines{"* there is no match to watch"} : lines;
    case Event::kOffer:
        return {fmt::format("* offer {}: {} gives {} {} for {}", to_hex(event.offer().id()),
                            event.offer().from(), event.offer().to(),
                            in_words(event.offer().gives()), in_words(event.offer().takes()))};
    case Event::kTrade:
        return {fmt::format(
            "* offer {}: {}", to_hex(event.trade().id()),
            event.trade().refusal().empty() ? "the trade is done" : event.trade().refusal())};
    case Event::kLeaderboard:
        for (const auto& place : event.leaderboard().places()) {
            lines.push_back(fmt::format("* {:3}. {:20} rating {}, won {} of {}", lines.size() + 1,
                                        place.name(), place.record().rating(),
                                        place.record().matches_won(),
                                        place.record().matches_played()));
        }
        return lines.empty() ? Lines{"* nobody has played yet"} : lines;
    default:
        return {"* " + event.notice() + event.lobby_refusal()};
    }
}

}  // namespace

std::string in_words(const wire::SocialEvent& event) {
    Lines lines = lines_of(event);
    std::transform(lines.begin(), lines.end(), lines.begin(), printable);
    return fmt::format("{}", fmt::join(lines, "\n"));
}

std::string in_words(const wire::Goods& goods) {
    std::string text = goods.money() > 0 ? fmt::format("{} money", goods.money()) : "";
    for (const wire::Item& item : goods.items()) {
        text += fmt::format("{}{} {}", text.empty() ? "" : ", ", item.count(), item.kind());
    }
    return text.empty() ? "nothing" : printable(text);
}

std::string in_words(const AccountRecord& record) {
    std::string text =
        fmt::format("* rating {}, won {} of {}, {} experience; you have {} money", record.rating,
                    record.matches_won, record.matches_played, record.experience, record.money);
    for (const auto& [kind, count] : record.items) {
        text += fmt::format(", {} {}", count, kind);
    }
    return text;
}

std::string in_words(const std::vector<ServerEntry>& servers) {
    Lines lines;
    for (const ServerEntry& server : servers) {
        lines.push_back(fmt::format(
            "{:20} {:24} {:>8} {:6} of {} players{}", server.name,
            server.addresses.empty() ? "" : server.addresses.front().to_string(),
            server.round_trip ? fmt::format("{} ms", whole_ms(*server.round_trip)) : "no ping",
            server.population, server.capacity, server.draining ? "; shutting down" : ""));
    }
    return lines.empty() ? "no server is running" : fmt::format("{}", fmt::join(lines, "\n"));
}

}  // namespace throng
