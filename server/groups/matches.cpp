#include "server/groups/matches.h"

#include "server/groups/rewards.h"
#include "server/groups/tally.h"
#include "shared/log.h"

namespace throng {
namespace {

constexpr Duration kTickInterval = 20ms;
/// After the result, members keep their relay and their place while they finish up.
constexpr Duration kLingerAfterClose = 120s;
constexpr size_t kMaxResultBytes = 512;

}  // namespace

Matches::Matches(Services& services)
    : services_(services), timer_(services.runtime, [this] { tick(); }) {
    timer_.repeat(kTickInterval);
}

void Matches::resume(const std::vector<wire::StoredGroup>& stored) {
    for (const wire::StoredGroup& group : stored) {
        const auto record = parse<wire::GroupRecord>(bytes_of(group.record()));
        if (record && is_sound(*record)) {
            groups_[MatchId{record->match()}].group =
                std::make_unique<HostedGroup>(services_, *record, group.revision());
        } else {
            log::error("an open match in the database is damaged, and is left as it is");
        }
    }
}

void Matches::form(const std::vector<Starter>& starters, const wire::LobbyState* lobby) {
    const wire::LobbySettings* own = lobby != nullptr ? &lobby->settings() : nullptr;
    const ServerSettings& usual = services_.settings;
    wire::GroupRecord record;
    record.set_match(services_.runtime.random_number());
    record.set_since(unix_seconds(services_.runtime.wall_time()));
    record.set_version(starters.front().client->version());
    record.set_capacity(starters.size());
    record.set_lobby(lobby != nullptr ? fold_case(lobby->name()) : "");
    record.set_is_private(lobby != nullptr && lobby->has_password());
    wire::MatchSettings& settings = *record.mutable_settings();
    settings.set_seconds(own != nullptr ? own->seconds() : usual.match_seconds);
    settings.set_crowd_agents(own != nullptr ? own->crowd_agents() : usual.crowd_agents);
    settings.set_crowd_model(own != nullptr ? own->crowd_model() : usual.crowd_model);
    settings.set_bots(own != nullptr ? 0 : usual.match_bots);
    if (own != nullptr && own->bot_fill()) {
        settings.set_bots(own->players() - starters.size());
    }
    if (settings.crowd_model() == usual.crowd_model) {
        services_.scenes.name_current(settings);
    }
    settings.set_seed(services_.runtime.random_number());
    auto& group = groups_[MatchId{record.match()}].group;
    group = std::make_unique<HostedGroup>(services_, record, 0);
    for (const Starter& starter : starters) {
        group->members().admit(*starter.client, starter.team);
    }
}

HostedGroup* Matches::find_room(const Client& client,
                                const std::function<bool(HostedGroup&)>& suits) const {
    for (const auto& [match, entry] : groups_) {
        if (entry.group->has_room_for(client) && suits(*entry.group)) {
            return entry.group.get();
        }
    }
    return nullptr;
}

HostedGroup* Matches::find_on_show(MatchId match) const {
    const auto found = groups_.find(match);
    return found != groups_.end() && found->second.group->is_on_show() ? found->second.group.get()
                                                                       : nullptr;
}

std::vector<HostedGroup*> Matches::on_show(uint16_t newest_version, size_t most) const {
    std::vector<HostedGroup*> found;
    for (const auto& [match, entry] : groups_) {
        if (found.size() < most && !entry.closed && entry.group->is_on_show() &&
            entry.group->version() <= newest_version) {
            found.push_back(entry.group.get());
        }
    }
    return found;
}

void Matches::on_logged_in(Client& client, const wire::Login& login) {
    if (login.peer() == 0) {
        return;
    }
    const MatchId match{login.match()};
    const auto found = groups_.find(match);
    const auto peer = static_cast<PeerId>(login.peer());
    HostedGroup* group = found != groups_.end() ? found->second.group.get() : nullptr;
    if (const auto fits = client.check_version(
            "the match", group != nullptr ? group->version() : client.version());
        !fits) {
        client.send_removed(match, peer, fits.error().message);
    } else if (group == nullptr || !group->members().resume(client, peer)) {
        client.send_removed(match, peer, kAbsentTooLong);
    }
    report_fate(match, client.account);
}

void Matches::receive_result(const Client& client, const wire::SignedResult& signed_result) {
    const auto result = parse<wire::MatchResult>(bytes_of(signed_result.result()));
    if (!result || signed_result.result().size() > kMaxResultBytes) {
        return;
    }
    const MatchId match{result->match()};
    const auto found = groups_.find(match);
    if (found == groups_.end() || found->second.closed) {
        report_fate(match, client.account);
    }
    if (found != groups_.end()) {
        found->second.group->cast_ballot(client, signed_result, *result);
    }
}

void Matches::expel(AccountId account, const std::string& reason) {
    for (auto& [match, entry] : groups_) {
        if (const auto seat = entry.group->members().seat_of(account); seat && !entry.closed) {
            entry.group->members().expel(*seat, reason);
        }
    }
}

size_t Matches::running() const {
    return std::count_if(groups_.begin(), groups_.end(), [](const auto& match) {
        return !match.second.closed && match.second.group->members().players_present() > 0;
    });
}

bool Matches::is_stored() const {
    return std::all_of(groups_.begin(), groups_.end(), [](const auto& match) {
        return match.second.closed || (!match.second.closing && match.second.group->is_stored());
    });
}

void Matches::tick() {
    const TimePoint now = services_.runtime.now();
    for (auto next = groups_.begin(); next != groups_.end();) {
        Entry& entry = next->second;
        entry.group->tick();
        if (!entry.closed) {
            settle(next->first, entry);
        } else if (now - *entry.closed > kLingerAfterClose) {
            entry.group->members().remove_everyone("the match is over");
        }
        const bool over = entry.closed && entry.group->record().members().empty();
        next = over ? groups_.erase(next) : std::next(next);
    }
}

void Matches::settle(MatchId match, Entry& entry) {
    const wire::GroupRecord& record = entry.group->record();
    const auto agreed = !entry.closing && entry.group->members().has_ballots()
                            ? agreed_result(record)
                            : std::nullopt;
    if (entry.closing ||
        (!agreed && !record.members().empty() && entry.group->time_left() > -kResultDeadline)) {
        return;
    }
    entry.closing = true;
    entry.group->close();
    wire::MasterRequest request;
    wire::Settlement& settlement = *request.mutable_settle();
    settlement.set_match(raw(match));
    if (agreed) {
        settlement.set_result(*agreed);
        const auto credits = credits_for(*parse<wire::MatchResult>(bytes_of(*agreed)), record);
        settlement.mutable_credits()->Add(credits.begin(), credits.end());
    }
    services_.account_lease.insist(
        request, [this, match, recorded = agreed.has_value()](const wire::MasterReply&) {
            on_settled(match, recorded);
        });
}

void Matches::on_settled(MatchId match, bool recorded) {
    Entry& entry = groups_.at(match);
    entry.closed = services_.runtime.now();
    services_.matches_recorded += recorded ? 1 : 0;
    log::event(log::Level::Info, "match_closed", {{"match", to_hex(raw(match))}},
               recorded ? "a match is recorded" : "a match has ended without an agreed result");
    for (const auto& seat : entry.group->record().seats()) {
        report_fate(match, AccountId{seat.account()});
    }
}

void Matches::report_fate(MatchId match, AccountId account) {
    if (services_.find_online(account) == nullptr) {
        return;
    }
    wire::MasterRequest request;
    request.mutable_fate()->set_match(raw(match));
    request.mutable_fate()->set_account(raw(account));
    services_.account_lease.insist(request, [this, account](const wire::MasterReply& reply) {
        if (Client* client = services_.find_online(account);
            client != nullptr && reply.has_fate()) {
            wire::ToClient message;
            *message.mutable_result() = reply.fate();
            *message.mutable_result()->mutable_record() = client->record = reply.account().record();
            client->send(Channel::Reliable, message);
        }
    });
}

}  // namespace throng
