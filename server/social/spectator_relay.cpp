#include "server/social/spectator_relay.h"

namespace throng {
namespace {

constexpr size_t kMostMatchesListed = 50;
constexpr size_t kFootageAtOnce = 24 * 1024;
constexpr Duration kReviewInterval = 250ms;
constexpr Duration kLongestUnwatched = 10s;
constexpr Duration kLongestUnfed = 3s;

}  // namespace

SpectatorRelay::SpectatorRelay(Services& services, Matches& matches)
    : services_(services),
      matches_(matches),
      // So that no take has the number of one from before a restart.
      takes_(static_cast<uint32_t>(services.runtime.random_number() % INT32_MAX)),
      timer_(services.runtime, [this] { tick(); }) {}

void SpectatorRelay::list(const Client& client) const {
    wire::SocialEvent event;
    wire::MatchList& list = *event.mutable_matches();
    for (const HostedGroup* group : matches_.on_show(client.version(), kMostMatchesListed)) {
        const wire::GroupRecord& record = group->record();
        wire::MatchList::Entry& entry = *list.add_matches();
        entry.set_match(record.match());
        entry.set_seconds_left(std::max<int64_t>(group->time_left() / 1s, 0));
        for (const auto& member : record.members()) {
            entry.add_players(record.seats(static_cast<int>(member.seat())).name());
        }
    }
    client.tell(event);
}

void SpectatorRelay::show(const Client& spectator, const wire::FootageRequest& request) {
    // On a slow line, a spectator asks again before the last answer has arrived.
    if (spectator.connection.queued_bytes(Channel::Bulk) > 0) {
        return;
    }
    const MatchId match{request.match()};
    const TimePoint now = services_.runtime.now();
    wire::ToClient message;
    wire::Footage& answer = *message.mutable_footage();
    answer.set_match(request.match());
    answer.set_ended(true);
    if (Stream* found = stream_for(spectator, match)) {
        Stream& stream = *found;
        stream.watched = now;
        if (!timer_.running()) {
            timer_.repeat(kReviewInterval);
        }
        const size_t from = request.take() == stream.take
                                ? std::min<size_t>(request.offset(), stream.footage.size())
                                : 0;
        const size_t size = std::min(stream.footage.size() - from, kFootageAtOnce);
        const bool allowed = services_.relay_limit.allow(spectator, now, static_cast<double>(size));
        answer.set_take(stream.take);
        answer.set_offset(from);
        answer.set_data(stream.footage.substr(from, allowed ? size : 0));
        answer.set_ended(stream.ended && from + answer.data().size() == stream.footage.size());
    }
    spectator.send(Channel::Bulk, message);
}

void SpectatorRelay::take(const Client& player, const wire::Footage& footage) {
    const auto found = streams_.find(MatchId{footage.match()});
    if (found == streams_.end() || found->second.ended || found->second.source != player.account ||
        found->second.take != footage.take() || found->second.footage.size() != footage.offset()) {
        return;
    }
    Stream& stream = found->second;
    stream.footage += footage.data();
    bytes_ += footage.data().size();
    stream.fed = services_.runtime.now();
    stream.ended =
        footage.ended() || stream.footage.size() > kMostBytesOfMatch || bytes_ > kMostBytes;
    if (stream.ended) {
        order(found->first, stream.source, 0);
    }
}

SpectatorRelay::Stream* SpectatorRelay::stream_for(const Client& spectator, MatchId match) {
    if (const auto kept = streams_.find(match); kept != streams_.end()) {
        return kept->second.version <= spectator.version() ? &kept->second : nullptr;
    }
    const HostedGroup* group = matches_.find_on_show(match);
    if (group == nullptr || group->version() > spectator.version()) {
        return nullptr;
    }
    return &(streams_[match] = {.version = group->version()});
}

void SpectatorRelay::tick() {
    const TimePoint now = services_.runtime.now();
    for (auto next = streams_.begin(); next != streams_.end();) {
        auto& [match, stream] = *next;
        if (now - stream.watched > kLongestUnwatched) {
            order(match, stream.source, 0);
            bytes_ -= stream.footage.size();
            next = streams_.erase(next);
            continue;
        }
        if (!stream.ended && now - stream.fed > kLongestUnfed) {
            change_source(match, stream);
        }
        ++next;
    }
}

// One with too little upload to spare sends nothing, and so the turn passes on.
void SpectatorRelay::change_source(MatchId match, Stream& stream) {
    HostedGroup* group = matches_.find_on_show(match);
    if (group == nullptr) {
        stream.ended = true;
        return;
    }
    const auto cost = [&](const Client* client) {
        return std::pair(stream.turns[client->account], client->connection.quality().cost());
    };
    const Client* best = nullptr;
    for (const PeerId peer : group->members().playing()) {
        const Client* client = group->members().attendance(peer).client;
        if (client != nullptr && (best == nullptr || cost(client) < cost(best))) {
            best = client;
        }
    }
    THRONG_ASSERT(best != nullptr);
    order(match, std::exchange(stream.source, best->account), 0);
    ++stream.turns[stream.source];
    bytes_ -= std::exchange(stream.footage, {}).size();
    stream.fed = services_.runtime.now();
    order(match, stream.source, stream.take = ++takes_);
}

void SpectatorRelay::order(MatchId match, AccountId source, uint32_t take) const {
    if (const Client* client = services_.find_online(source)) {
        wire::ToClient message;
        message.mutable_film()->set_match(raw(match));
        message.mutable_film()->set_take(take);
        client->send(Channel::Reliable, message);
    }
}

}  // namespace throng
