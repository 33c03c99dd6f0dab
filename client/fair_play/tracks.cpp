#include "client/fair_play/tracks.h"

namespace throng {
namespace {

constexpr size_t kPointsKept = 300;
/// A tank covers 3.2 m in that time.
constexpr Tick kNearTicks = 12;
constexpr int64_t kFarCentimetres = 1000;

constexpr auto kByTick = [](const auto& point, Tick tick) { return point.tick < tick; };

}  // namespace

std::optional<Tracks::Key> Tracks::key_of(Seat seat, const Lineup& lineup) {
    const auto place = lineup.places().find(seat);
    if (place == lineup.places().end()) {
        return std::nullopt;
    }
    return Key(place->second.host, Lineup::is_bot(seat) ? raw(seat) : 0);
}

void Tracks::note(PeerId host, const Movement& movement) {
    std::deque<Point>& track = tracks_[{host, movement.bot}];
    const auto place = std::lower_bound(track.begin(), track.end(), movement.tick, kByTick);
    if (place == track.end() || place->tick != movement.tick) {
        track.insert(place, {movement.tick, movement.life, Spot::of(movement.tank.position)});
    }
    if (track.size() > kPointsKept) {
        track.pop_front();
    }
}

Tracks::Finding Tracks::judge(Key tank, Tick tick, Spot spot) const {
    const auto found = tracks_.find(tank);
    if (found == tracks_.end()) {
        return Finding::Unknown;
    }
    const std::deque<Point>& track = found->second;
    const auto after = std::lower_bound(track.begin(), track.end(), tick, kByTick);
    if (after != track.end() && after->tick == tick) {
        return after->spot == spot ? Finding::Confirmed : Finding::Contradicted;
    }
    if (after == track.end() || after == track.begin()) {
        return Finding::Unknown;
    }
    const Point& before = *std::prev(after);
    const bool far = after->tick - before.tick <= kNearTicks && before.life == after->life &&
                     !spot.within(before.spot, kFarCentimetres) &&
                     !spot.within(after->spot, kFarCentimetres);
    return far ? Finding::Contradicted : Finding::Unknown;
}

Tick Tracks::newest(Key tank, uint32_t life) const {
    const auto found = tracks_.find(tank);
    return found != tracks_.end() && found->second.back().life == life ? found->second.back().tick
                                                                       : -1;
}

}  // namespace throng
