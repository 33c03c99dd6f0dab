#include "client/social/commands.h"

#include <charconv>
#include <functional>
#include <map>

#include "protocol/lobby/limits.h"
#include "shared/text.h"

namespace throng {

const char* const kSocialHelp = R"(TEXT                              Say it to those nearby
/w NAME TEXT                      Whisper. A name with spaces goes in "quotes"
/mute NAME, /unmute NAME
/invite NAME, /join NAME, /part   Parties; /p TEXT speaks to yours
/lobby NAME [password=P] [players=N] [seconds=S] [agents=N] [model=M] [bots]
                                  Enter that lobby, or make it
/lobbies, /start, /leave
/offer NAME [GOODS] [for GOODS]   Such as: /offer wren 20 money 1 amber for 2 feather
/accept ID, /decline ID
/top, /matches                    The leaderboard; the matches that can be watched)";

namespace {

using Request = wire::SocialRequest;

Result<uint64_t> number_in(std::string_view word, uint64_t most, int base = 10) {
    uint64_t value = 0;
    const auto parsed = std::from_chars(word.begin(), word.end(), value, base);
    if (parsed.ec != std::errc() || parsed.ptr != word.end() || value > most) {
        return bad_input("'{}' is not {}", word,
                         base == 10 ? "a whole number, or is too large" : "the id of an offer");
    }
    return value;
}

Result<void> read_lobby_setting(const std::string& word, wire::LobbyEntry& entry) {
    static const std::vector<std::string> keys{"password", "players", "seconds",
                                               "agents",   "model",   "bots"};
    wire::LobbySettings& settings = *entry.mutable_settings();
    const size_t equals = std::min(word.find('='), word.size());
    const std::string key = lower_case(word.substr(0, equals));
    const std::string value = word.substr(std::min(equals + 1, word.size()));
    if (key == "password") {
        entry.set_password(value);
    } else if (key == "bots") {
        settings.set_bot_fill(true);
    } else if (key == "model") {
        const auto* const model =
            std::find(kCrowdModels.begin(), kCrowdModels.end(), lower_case(value));
        if (model == kCrowdModels.end()) {
            return bad_input("there is no model '{}'; {}", value,
                             suggest(value, {kCrowdModels.begin(), kCrowdModels.end()}));
        }
        settings.set_crowd_model(model - kCrowdModels.begin());
    } else if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
        return bad_input("a lobby has no setting '{}'; {}", key, suggest(key, keys));
    } else {
        const auto number = number_in(value, UINT32_MAX);
        THRONG_TRY(number);
        using Settings = wire::LobbySettings;
        std::invoke(key == "players"   ? &Settings::set_players
                    : key == "seconds" ? &Settings::set_seconds
                                       : &Settings::set_crowd_agents,
                    settings, *number);
    }
    return {};
}

Result<void> read_lobby(std::string_view rest, Request& request) {
    wire::LobbyEntry& entry = *request.mutable_enter_lobby();
    entry.set_name(take_word(rest));
    entry.mutable_settings();
    while (!rest.empty()) {
        THRONG_TRY(read_lobby_setting(take_word(rest), entry));
    }
    return check_name(entry.name());
}

Result<void> read_offer(std::string_view rest, Request& request) {
    wire::Offer& offer = *request.mutable_offer();
    offer.set_to(take_word(rest));
    for (wire::Goods* goods = offer.mutable_gives(); !rest.empty();) {
        const std::string word = take_word(rest);
        if (lower_case(word) == "for") {
            goods = offer.mutable_takes();
            continue;
        }
        const auto count = number_in(word, UINT32_MAX);
        THRONG_TRY(count);
        if (const std::string kind = lower_case(take_word(rest)); kind == "money") {
            goods->set_money(goods->money() + *count);
        } else {
            wire::Item& item = *goods->add_items();
            item.set_kind(kind);
            item.set_count(*count);
        }
    }
    THRONG_TRY(check_goods(offer.gives()));
    return check_goods(offer.takes());
}

using Reader = std::function<Result<void>(std::string_view rest, Request&)>;

Reader naming(std::string* (Request::*field)()) {
    return [field](std::string_view rest, Request& request) {
        return check_name(*(request.*field)() =
                              rest.starts_with('"') ? take_word(rest) : std::string(rest));
    };
}

Reader bare(void (Request::*set)(bool)) {
    return [set](std::string_view, Request& request) {
        (request.*set)(true);
        return Result<void>();
    };
}

Reader answering(void (Request::*set)(uint64_t)) {
    return [set](std::string_view rest, Request& request) -> Result<void> {
        const auto id = number_in(rest, UINT64_MAX, 16);
        THRONG_TRY(id);
        (request.*set)(*id);
        return {};
    };
}

const std::map<std::string, Reader>& readers() {
    static const std::map<std::string, Reader> all{
        {"/w",
         [](std::string_view rest, Request& request) {
             request.mutable_whisper()->set_name(take_word(rest));
             return check_chat(*request.mutable_whisper()->mutable_text() = rest);
         }},
        {"/p", [](std::string_view rest,
                  Request& request) { return check_chat(*request.mutable_say_to_party() = rest); }},
        {"/mute", naming(&Request::mutable_mute)},
        {"/unmute", naming(&Request::mutable_unmute)},
        {"/invite", naming(&Request::mutable_invite)},
        {"/join", naming(&Request::mutable_join_party)},
        {"/part", bare(&Request::set_leave_party)},
        {"/lobby", read_lobby},
        {"/lobbies", bare(&Request::set_list_lobbies)},
        {"/start", bare(&Request::set_start_lobby)},
        {"/leave", bare(&Request::set_leave_lobby)},
        {"/offer", read_offer},
        {"/accept", answering(&Request::set_accept_offer)},
        {"/decline", answering(&Request::set_decline_offer)},
        {"/matches", bare(&Request::set_list_matches)},
        {"/top", bare(&Request::set_leaderboard)}};
    return all;
}

}  // namespace

std::string take_word(std::string_view& rest) {
    std::string word;
    bool quoted = false;
    for (rest = trim(rest); !rest.empty() && (quoted || rest.front() != ' ');
         rest.remove_prefix(1)) {
        quoted = quoted != (rest.front() == '"');
        word += rest.front() == '"' ? "" : rest.substr(0, 1);
    }
    rest = trim(rest);
    return word;
}

Result<wire::SocialRequest> parse_social_command(std::string_view line,
                                                 const std::vector<std::string>& others) {
    const std::string command = lower_case(take_word(line));
    const auto reader = readers().find(command);
    if (reader == readers().end()) {
        std::vector<std::string> known = others;
        for (const auto& [name, read] : readers()) {
            known.push_back(name);
        }
        return bad_input("there is no command {}; {}", command, suggest(command, known));
    }
    Request request;
    THRONG_TRY(reader->second(line, request));
    return request;
}

}  // namespace throng
