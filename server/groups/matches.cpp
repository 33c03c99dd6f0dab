#include "server/groups/matches.h"

#include "server/groups/tally.h"
#include "shared/log.h"

namespace throng {
namespace {

constexpr Duration kTickInterval = 20ms;
constexpr Duration kStoreRetryDelay = 2s;
/// After the result, members keep their relay and their place while they finish up.
constexpr Duration kLingerAfterClose = 120s;
constexpr size_t kMaxResultBytes = 1024;

}  // namespace

Matches::Matches(Services& services, const std::vector<Bytes>& stored)
    : services_(services), timer_(services.runtime, [this] { tick(); }) {
    for (const Bytes& bytes : stored) {
        const auto record = parse<wire::GroupRecord>(bytes);
        if (record && is_sound(*record)) {
            groups_[MatchId{record->match()}].group =
                std::make_unique<HostedGroup>(services, *record);
        } else {
            log::error("an open match in the database is damaged, and is left as it is");
        }
    }
    timer_.repeat(kTickInterval);
}

void Matches::on_logged_in(Client& client, const wire::Login& login) {
    if (login.peer() == 0) {
        return;
    }
    const MatchId match{login.match()};
    const auto found = groups_.find(match);
    if (found == groups_.end() ||
        !found->second.group->members().resume(client, static_cast<PeerId>(login.peer()))) {
        client.send_removed(match, static_cast<PeerId>(login.peer()), kAbsentTooLong);
    }
    report_fate(match, client.account, client.name);
}

void Matches::on_disconnected(Client& client, const Disconnect& reason) {
    set_queued(client, false);
    if (client.group != nullptr) {
        client.group->on_disconnected(client, reason);
    }
}

void Matches::expel(AccountId account, const std::string& reason) {
    for (auto& [match, entry] : groups_) {
        if (const auto seat = entry.group->members().seat_of(account); seat && !entry.closed) {
            entry.group->members().expel(*seat, reason);
        }
    }
}

void Matches::set_queued(Client& client, bool queued) {
    const auto place = std::find(queue_.begin(), queue_.end(), &client);
    if (queued && place == queue_.end() && client.group == nullptr) {
        queue_.push_back(&client);
        queue_changed_ = true;
    } else if (!queued && place != queue_.end()) {
        queue_.erase(place);
        queue_changed_ = true;
    }
}

void Matches::receive_result(const Client& client, const wire::SignedResult& signed_result) {
    const auto result = parse<wire::MatchResult>(bytes_of(signed_result.result()));
    if (!result || signed_result.result().size() > kMaxResultBytes) {
        return;
    }
    const MatchId match{result->match()};
    const auto found = groups_.find(match);
    if (found == groups_.end() || found->second.closed) {
        report_fate(match, client.account, client.name);
    }
    if (found != groups_.end()) {
        found->second.group->cast_ballot(client, signed_result, *result);
    }
}

void Matches::tick() {
    fill_groups();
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

// Those who dropped out get their seats back first. A full queue then starts a match of its own,
// and only the rest fill gaps in running ones.
void Matches::fill_groups() {
    const size_t needed = services_.settings.match_players;
    for (const bool own_seat_only : {true, false}) {
        for (auto next = queue_.begin(); next != queue_.end();) {
            HostedGroup* group = running_group_for(**next, own_seat_only);
            if (group != nullptr) {
                group->members().admit(**next);
                queue_changed_ = true;
            }
            next = group != nullptr ? queue_.erase(next) : std::next(next);
        }
        while (queue_.size() >= needed) {
            form_group();
        }
    }
    if (std::exchange(queue_changed_, false)) {
        wire::ToClient message;
        message.mutable_queue()->set_waiting(queue_.size());
        message.mutable_queue()->set_needed(needed);
        for (const Client* client : queue_) {
            client->send(Channel::Reliable, message);
        }
    }
}

HostedGroup* Matches::running_group_for(const Client& client, bool own_seat_only) const {
    for (const auto& [match, entry] : groups_) {
        if ((!own_seat_only || entry.group->members().seat_of(client.account)) &&
            entry.group->has_room_for(client.account)) {
            return entry.group.get();
        }
    }
    return nullptr;
}

void Matches::form_group() {
    const ServerSettings& settings = services_.settings;
    wire::GroupRecord record;
    record.set_match(services_.runtime.random_number());
    record.set_since(unix_seconds(services_.runtime.wall_time()));
    record.mutable_settings()->set_seconds(settings.match_seconds);
    record.mutable_settings()->set_crowd_agents(settings.crowd_agents);
    record.mutable_settings()->set_bots(settings.match_bots);
    record.mutable_settings()->set_crowd_model(settings.crowd_model);
    services_.scenes.name_current(*record.mutable_settings());
    record.mutable_settings()->set_seed(services_.runtime.random_number());
    auto& group = groups_[MatchId{record.match()}].group;
    group = std::make_unique<HostedGroup>(services_, record);
    for (int i = 0; i < settings.match_players; ++i) {
        group->members().admit(*queue_.front());
        queue_.pop_front();
    }
}

void Matches::settle(MatchId match, Entry& entry) {
    if (entry.closing || services_.runtime.now() < entry.next_attempt) {
        return;
    }
    const wire::GroupRecord& record = entry.group->record();
    const auto agreed = agreed_result(record);
    if (!agreed && !record.members().empty() && entry.group->time_left() > -kResultDeadline) {
        return;
    }
    entry.closing = true;
    entry.group->close();
    services_.store_worker->compute(
        [&store = services_.store, match, agreed, record,
         now = services_.runtime.wall_time()]() -> Result<void> {
            if (!agreed) {
                return store.abandon_match(match, now);
            }
            const ByteView result = bytes_of(*agreed);
            THRONG_TRY(store.record_result(
                match, result, credits_for(*parse<wire::MatchResult>(result), record), now));
            return {};
        },
        [this, match](const Result<void>& stored) { on_settled(match, stored); });
}

void Matches::on_settled(MatchId match, const Result<void>& stored) {
    Entry& entry = groups_.at(match);
    entry.closing = false;
    if (!stored) {
        log::error("cannot close match {} yet: {}", to_hex(raw(match)), stored.error().message);
        entry.next_attempt = services_.runtime.now() + kStoreRetryDelay;
        return;
    }
    entry.closed = services_.runtime.now();
    const wire::GroupRecord& record = entry.group->record();
    log::info("match {} {}", to_hex(raw(match)),
              agreed_result(record) ? "is recorded" : "ended without an agreed result");
    for (const auto& seat : record.seats()) {
        report_fate(match, AccountId{seat.account()}, seat.name());
    }
}

void Matches::report_fate(MatchId match, AccountId account, const std::string& name) {
    services_.store_worker->compute(
        [&store = services_.store, match, name]() -> std::optional<wire::ToClient> {
            const auto state = store.match_state(match);
            const auto found = store.find_account(name);
            if (!state || *state == MatchState::Open || !found || !*found) {
                return std::nullopt;
            }
            wire::ToClient message;
            message.mutable_result()->set_match(raw(match));
            message.mutable_result()->set_recorded(*state == MatchState::Recorded);
            write_record(**found, *message.mutable_result()->mutable_record());
            return message;
        },
        [this, account](const std::optional<wire::ToClient>& message) {
            if (const Client* client = services_.find_online(account);
                client != nullptr && message) {
                client->send(Channel::Reliable, *message);
            }
        });
}

}  // namespace throng
