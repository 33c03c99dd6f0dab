#include "server/social/gallery.h"

namespace throng {
namespace {

constexpr size_t kMostMatchesListed = 50;
constexpr size_t kFootageAtOnce = 24 * 1024;
constexpr Duration kReelInterval = 250ms;
constexpr Duration kLongestUnwatched = 10s;
constexpr Duration kLongestUnfed = 3s;

}  // namespace

Gallery::Gallery(Services& services, Matches& matches)
    : services_(services),
      matches_(matches),
      // So that no take has the number of one from before a restart.
      takes_(static_cast<uint32_t>(services.runtime.random_number() % INT32_MAX)),
      timer_(services.runtime, [this] { tick(); }) {}

void Gallery::list(const Client& client) const {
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

void Gallery::show(const Client& spectator, const wire::FootageRequest& request) {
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
    if (Reel* found = reel_for(spectator, match)) {
        Reel& reel = *found;
        reel.watched = now;
        if (!timer_.running()) {
            timer_.repeat(kReelInterval);
        }
        const size_t from = request.take() == reel.take
                                ? std::min<size_t>(request.offset(), reel.footage.size())
                                : 0;
        const size_t size = std::min(reel.footage.size() - from, kFootageAtOnce);
        const bool allowed = services_.relay_limit.allow(spectator, now, static_cast<double>(size));
        answer.set_take(reel.take);
        answer.set_offset(from);
        answer.set_data(reel.footage.substr(from, allowed ? size : 0));
        answer.set_ended(reel.ended && from + answer.data().size() == reel.footage.size());
    }
    spectator.send(Channel::Bulk, message);
}

void Gallery::take(const Client& player, const wire::Footage& footage) {
    const auto found = reels_.find(MatchId{footage.match()});
    if (found == reels_.end() || found->second.ended || found->second.source != player.account ||
        found->second.take != footage.take() || found->second.footage.size() != footage.offset()) {
        return;
    }
    Reel& reel = found->second;
    reel.footage += footage.data();
    bytes_ += footage.data().size();
    reel.fed = services_.runtime.now();
    reel.ended = footage.ended() || reel.footage.size() > kMostBytesOfMatch || bytes_ > kMostBytes;
    if (reel.ended) {
        order(found->first, reel.source, 0);
    }
}

Gallery::Reel* Gallery::reel_for(const Client& spectator, MatchId match) {
    if (const auto kept = reels_.find(match); kept != reels_.end()) {
        return kept->second.version <= spectator.version() ? &kept->second : nullptr;
    }
    const HostedGroup* group = matches_.find_on_show(match);
    if (group == nullptr || group->version() > spectator.version()) {
        return nullptr;
    }
    return &(reels_[match] = {.version = group->version()});
}

void Gallery::tick() {
    const TimePoint now = services_.runtime.now();
    for (auto next = reels_.begin(); next != reels_.end();) {
        auto& [match, reel] = *next;
        if (now - reel.watched > kLongestUnwatched) {
            order(match, reel.source, 0);
            bytes_ -= reel.footage.size();
            next = reels_.erase(next);
            continue;
        }
        if (!reel.ended && now - reel.fed > kLongestUnfed) {
            change_source(match, reel);
        }
        ++next;
    }
}

// One with too little upload to spare sends nothing, and so the turn passes on.
void Gallery::change_source(MatchId match, Reel& reel) {
    HostedGroup* group = matches_.find_on_show(match);
    if (group == nullptr) {
        reel.ended = true;
        return;
    }
    const auto cost = [&](const Client* client) {
        return std::pair(reel.turns[client->account], client->connection.quality().cost());
    };
    const Client* best = nullptr;
    for (const PeerId peer : group->members().playing()) {
        const Client* client = group->members().attendance(peer).client;
        if (client != nullptr && (best == nullptr || cost(client) < cost(best))) {
            best = client;
        }
    }
    THRONG_ASSERT(best != nullptr);
    order(match, std::exchange(reel.source, best->account), 0);
    ++reel.turns[reel.source];
    bytes_ -= std::exchange(reel.footage, {}).size();
    reel.fed = services_.runtime.now();
    order(match, reel.source, reel.take = ++takes_);
}

void Gallery::order(MatchId match, AccountId source, uint32_t take) const {
    if (const Client* client = services_.find_online(source)) {
        wire::ToClient message;
        message.mutable_film()->set_match(raw(match));
        message.mutable_film()->set_take(take);
        client->send(Channel::Reliable, message);
    }
}

}  // namespace throng
