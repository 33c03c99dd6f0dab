// The referee's state as bytes, for checkpoints. Every number has four bytes, and a list starts
// with its length.
#include <algorithm>

#include "sim/arena/referee.h"

namespace throng {
namespace {

constexpr uint32_t kLongestList = 256;

struct StateWriter {
    ByteWriter& writer;

    template <typename... Values>
    void operator()(const Values&... values) {
        (write(values), ...);
    }
    template <typename List, typename Visit>
    void list(const List& items, Visit visit) {
        write(items.size());
        std::for_each(items.begin(), items.end(), visit);
    }
    template <typename Visit>
    void tanks(const std::map<Seat, TankState>& items, Visit visit) {
        list(items, [&](const auto& entry) { write(entry.first), visit(entry.second); });
    }

private:
    template <typename Value>
    void write(Value value) {
        writer.number(static_cast<uint64_t>(value), 4);
    }
    void write(Millis time) { write(time.count()); }
    void write(Spot spot) { (*this)(spot.x, spot.y); }
    void write(std::optional<Millis> time) { (*this)(time.has_value(), time.value_or(0ms)); }
};

struct StateReader {
    ByteReader& reader;

    template <typename... Values>
    void operator()(Values&... values) {
        (read(values), ...);
    }
    template <typename List, typename Visit>
    void list(List& items, Visit visit) {
        items.resize(std::min(reader.number<uint32_t>(), kLongestList));
        std::for_each(items.begin(), items.end(), visit);
    }
    template <typename Visit>
    void tanks(std::map<Seat, TankState>& items, Visit visit) {
        for (uint32_t left = std::min(reader.number<uint32_t>(), kLongestList); left > 0; --left) {
            visit(items[reader.number<Seat>(4)]);
        }
    }

private:
    template <typename Value>
    void read(Value& value) {
        value = reader.number<Value>(4);
    }
    void read(Millis& time) { time = Millis(reader.number<uint32_t>()); }
    void read(Spot& spot) { (*this)(spot.x, spot.y); }
    void read(std::optional<Millis>& time) {
        const bool is_set = reader.number<bool>(4);
        read(time.emplace());
        time = is_set ? time : std::nullopt;
    }
};

bool is_sound_tank(const TankState& tank) {
    const auto is_sound_shot = [](const TankState::Shot& shot) {
        const auto slow = [](int32_t speed) {
            return std::abs(int64_t{speed}) <= rules::kShotSpeed;
        };
        return arena::contains(shot.fire.from) && slow(shot.fire.velocity.x) &&
               slow(shot.fire.velocity.y);
    };
    return tank.team >= 0 && tank.team < arena::kTeams && tank.place >= 0 &&
           tank.place < int{kLongestList} && tank.health >= 0 &&
           tank.health <= rules::kFullHealth && arena::contains(tank.spot) &&
           arena::contains(tank.lure) &&
           std::all_of(tank.shots.begin(), tank.shots.end(), is_sound_shot);
}

}  // namespace

template <typename Self, typename Archive>
void Referee::visit_fields(Self& self, Archive& archive) {
    archive(self.time_, self.over_, self.score_[0], self.score_[1]);
    for (auto& flag : self.flags_) {
        archive(flag.place, flag.spot, flag.carrier, flag.dropped);
    }
    archive.tanks(self.tanks_, [&](auto& tank) {
        archive(tank.team, tank.present, tank.place, tank.health, tank.life, tank.respawn,
                tank.spot, tank.points, tank.last_shot, tank.reloaded, tank.lure,
                tank.lure_dropped);
        archive.list(tank.shots, [&](auto& shot) {
            archive(shot.fire.shot, shot.fire.from, shot.fire.velocity, shot.time);
        });
    });
    archive.list(self.announcements_,
                 [&](auto& news) { archive(news.kind, news.time, news.actor, news.victim); });
}

void Referee::save(ByteWriter& writer) const {
    StateWriter archive{writer};
    visit_fields(*this, archive);
}

std::optional<Referee> Referee::load(ByteReader& reader, Millis length) {
    Referee referee(length);
    StateReader archive{reader};
    visit_fields(referee, archive);
    return reader.ok() && referee.is_sound() ? std::optional(referee) : std::nullopt;
}

bool Referee::is_sound() const {
    const auto is_sound_flag = [this](const FlagState& flag) {
        return flag.place >= FlagState::Place::Home && flag.place <= FlagState::Place::Dropped &&
               arena::contains(flag.spot) &&
               (flag.place != FlagState::Place::Carried || tanks_.contains(flag.carrier));
    };
    const auto is_known = [](const Announcement& news) {
        return news.kind >= Announcement::Kind::Destroyed &&
               news.kind <= Announcement::Kind::Captured;
    };
    return !over_ && std::all_of(flags_.begin(), flags_.end(), is_sound_flag) &&
           std::all_of(announcements_.begin(), announcements_.end(), is_known) &&
           std::all_of(tanks_.begin(), tanks_.end(),
                       [](const auto& entry) { return is_sound_tank(entry.second); });
}

}  // namespace throng
