// The rules of capture the flag as a function of the ordered log. It is integer-only and has no
// other input, so all peers hold the same flags, health and score after the same entries.
#pragma once

#include <deque>
#include <map>
#include <optional>

#include "shared/bytes.h"
#include "shared/time.h"
#include "sim/arena/events.h"

namespace throng {

using Millis = std::chrono::milliseconds;

namespace rules {

/// Before the tanks may move.
constexpr Millis kCountdown = 2s;
constexpr int kFullHealth = 4;
constexpr Millis kRespawnDelay = 4s;
constexpr Millis kReloadTime = 500ms;
constexpr Millis kShotLifetime = 1000ms;
constexpr int32_t kShotSpeed = 4500;  ///< Centimetres a second.
constexpr int32_t kFlagReach = 350;
constexpr Millis kFlagReturnDelay = 15s;
constexpr Millis kLureLifetime = 10s;
constexpr Millis kLureCooldown = 20s;

constexpr uint32_t kPointsForCapture = 10;
constexpr uint32_t kPointsForReturn = 2;
constexpr uint32_t kPointsForKill = 1;

}  // namespace rules

struct TankState {
    struct Shot {
        event::Fire fire;
        Millis time{};
    };

    int team = 0;
    bool present = false;  ///< Whether its player is in the match at the moment.
    int place = 0;         ///< Where it spawns: the first that no teammate had when it joined.
    int health = 0;
    uint32_t life = 0;  ///< Counts its spawns.
    Millis respawn{};
    Spot spot;  ///< As last sampled.
    uint32_t points = 0;
    uint32_t last_shot = 0;
    Millis reloaded{};
    std::deque<Shot> shots;  ///< That could still be claimed as hits.
    Spot lure;
    std::optional<Millis> lure_dropped;

    bool alive() const { return present && health > 0; }
    bool lure_active(Millis now) const {
        return lure_dropped && now - *lure_dropped < rules::kLureLifetime;
    }
};

struct FlagState {
    enum class Place { Home, Carried, Dropped };

    Place place = Place::Home;
    Spot spot;
    Seat carrier{};
    Millis dropped{};
};

/// Something worth telling the players.
struct Announcement {
    enum class Kind { Destroyed, Took, Returned, Captured };

    Kind kind{};
    Millis time{};
    Seat actor{};
    Seat victim{};
};

class Referee {
public:
    /// `length` is the time of play, which follows the countdown.
    explicit Referee(Millis length);

    /// Who is playing from now on, with each one's team.
    void set_players(Millis time, const std::map<Seat, int>& teams);
    /// `actor` plays no part in a Sample. Claims that break the rules change nothing.
    void apply(Millis time, Seat actor, const GameEvent& event);

    /// All of its state. Replays store this, so the layout is fixed.
    void save(ByteWriter& writer) const;
    /// Empty if it is no state that the rules could lead to.
    static std::optional<Referee> load(ByteReader& reader, Millis length);

    /// Whether a Touch by `seat` at `spot` would count at present.
    bool would_touch(Seat seat, Spot spot) const;
    bool may_lure(Seat seat) const;

    const std::map<Seat, TankState>& tanks() const { return tanks_; }
    const TankState* find(Seat seat) const;
    const std::array<FlagState, arena::kTeams>& flags() const { return flags_; }
    const std::array<uint32_t, arena::kTeams>& score() const { return score_; }
    /// The latest few, oldest first.
    const std::deque<Announcement>& announcements() const { return announcements_; }
    bool carries_flag(Seat seat) const;

    Millis time() const { return time_; }
    Millis end() const { return end_; }
    /// Set by the first Sample at or after end(). Nothing changes from then on.
    bool over() const { return over_; }

private:
    enum class TouchEffect { None, Take, Return, Capture };

    template <typename Self, typename Archive>
    static void visit_fields(Self& self, Archive& archive);
    bool is_sound() const;

    void handle(const event::Sample& sample);
    void handle(Seat seat, TankState& tank, const event::Fire& fire);
    void handle(Seat seat, TankState& tank, const event::Hit& hit);
    void handle(Seat seat, TankState& tank, const event::Touch& touch);
    void handle(Seat seat, TankState& tank, const event::Lure& lure);

    TouchEffect effect_of_touch(Seat seat, Spot spot) const;
    int free_place(int team) const;
    static void spawn(TankState& tank);
    void drop_flag(Seat seat);
    void send_home(int team) { flags_[team] = {.spot = arena::kBases[team]}; }
    void announce(Announcement::Kind kind, Seat actor, Seat victim = {});

    Millis end_;
    Millis time_{};
    bool over_ = false;
    std::map<Seat, TankState> tanks_;
    std::array<FlagState, arena::kTeams> flags_;
    std::array<uint32_t, arena::kTeams> score_{};
    std::deque<Announcement> announcements_;
};

}  // namespace throng
