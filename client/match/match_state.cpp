#include "client/match/match_state.h"

#include "protocol/lobby/limits.h"
#include "shared/log.h"
#include "sim/scene/arena_wildlife.h"

namespace throng {
namespace {

/// Half as fast again as a tank, and with time saved up, so that samples catch up after a stall.
constexpr int64_t kCentimetresPerSecond = 2400;
constexpr Millis kMostTimeSaved = 2s;

}  // namespace

Flock flock_for(const MatchSettings& settings) {
    if (settings.scene) {
        auto flock = arena_scene(*settings.scene, settings.seed);
        if (flock) {
            return std::move(*flock);
        }
        const std::string& message = flock.error().message;
        log::warning("the match goes without the server's scene: {}",
                     message.substr(0, message.find('\n')));
    }
    // Valid for every size that read_settings() lets through.
    return *Flock::compile(arena_wildlife(kCrowdModels[settings.crowd_model],
                                          static_cast<int>(settings.crowd_agents), settings.seed));
}

bool is_sample(ByteView event) {
    const auto decoded = decode_event(event);
    const auto* claimed = decoded ? std::get_if<TankEvent>(&*decoded) : nullptr;
    return claimed != nullptr && std::holds_alternative<event::Sample>(claimed->event);
}

std::optional<LoggedEvent> MatchState::apply(const LogEntry& entry) {
    if (entry.lists_voters) {
        lineup_.set_voters(decode_voters(entry.payload).value_or(std::vector<Voter>()));
        std::map<Seat, int> teams;
        for (const auto& [seat, place] : lineup_.places()) {
            teams[seat] = place.team;
        }
        referee_.set_players(entry.time, teams);
        return std::nullopt;
    }
    auto decoded = decode_event(entry.payload);
    const auto* claimed = decoded ? std::get_if<TankEvent>(&*decoded) : nullptr;
    const auto* sample = claimed != nullptr ? std::get_if<event::Sample>(&claimed->event) : nullptr;
    const auto seat = lineup_.seat_of(entry.author, claimed != nullptr ? claimed->bot : 0);
    // Only the super-peer's own word, which has no serial, can say where the tanks are.
    if (!seat || (sample != nullptr) != (entry.serial == 0)) {
        return std::nullopt;
    }
    if (claimed != nullptr) {
        referee_.apply(entry.time, *seat,
                       sample != nullptr ? within_reach(*sample, entry.time) : claimed->event);
    }
    return decoded;
}

void MatchState::save(ByteWriter& writer) const {
    referee_.save(writer);
    writer.number(lineup_.places().size(), 1);
    for (const auto& [seat, place] : lineup_.places()) {
        writer.number(raw(seat), 1).number(place.team, 1).number(raw(place.host), 2);
    }
    writer.number(driven_until_.size(), 1);
    for (const auto& [seat, time] : driven_until_) {
        writer.number(raw(seat), 1).number(time.count(), 4);
    }
}

bool MatchState::load(ByteReader& reader) {
    auto referee = Referee::load(reader, length_);
    std::map<Seat, Lineup::Place> places;
    for (int left = reader.number<uint8_t>(); left > 0; --left) {
        const auto seat = reader.number<Seat>();
        places[seat] = {reader.number<uint8_t>(), reader.number<PeerId>()};
    }
    std::map<Seat, Millis> driven_until;
    for (int left = reader.number<uint8_t>(); left > 0; --left) {
        const auto seat = reader.number<Seat>();
        driven_until[seat] = Millis(reader.number<uint32_t>());
    }
    const auto has_tank = [&](const auto& entry) {
        const TankState* tank = referee->find(entry.first);
        return tank != nullptr && tank->team == entry.second.team;
    };
    const auto has_seat = [](const auto& tank) {
        return raw(tank.first) < kMaxSeats + kMaxMatchBots;
    };
    if (!referee || !reader.ok() || !std::all_of(places.begin(), places.end(), has_tank) ||
        !std::all_of(referee->tanks().begin(), referee->tanks().end(), has_seat)) {
        return false;
    }
    referee_ = std::move(*referee);
    lineup_.set_places(std::move(places));
    driven_until_ = std::move(driven_until);
    return true;
}

MatchResult MatchState::result(const LogEntry& last) const {
    MatchResult result{last.hash, {referee_.score().begin(), referee_.score().end()}, {}};
    for (const auto& [seat, tank] : referee_.tanks()) {
        if (!Lineup::is_bot(seat)) {
            result.points[seat] = tank.points;
        }
    }
    return result;
}

event::Sample MatchState::within_reach(event::Sample sample, Millis time) {
    for (auto& [seat, spot, tick] : sample.tanks) {
        const TankState* tank = referee_.find(seat);
        if (tank == nullptr) {
            continue;
        }
        Millis& until = driven_until_[seat];
        until = std::clamp(until, time - kMostTimeSaved, time);
        const int64_t reach = (time - until).count() * kCentimetresPerSecond / 1000;
        const int64_t x = spot.x - tank->spot.x;
        const int64_t y = spot.y - tank->spot.y;
        const auto way = static_cast<int64_t>(std::sqrt(static_cast<double>(x * x + y * y)));
        if (way > reach) {
            spot = {tank->spot.x + static_cast<int32_t>(x * reach / way),
                    tank->spot.y + static_cast<int32_t>(y * reach / way)};
        }
        until += Millis(std::min(way, reach) * 1000 / kCentimetresPerSecond);
    }
    return sample;
}

}  // namespace throng
