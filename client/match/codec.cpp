#include "client/match/codec.h"

#include <numbers>

#include "client/match/match.pb.h"
#include "protocol/schema/messages.h"
#include "sim/arena/referee.h"

namespace throng {
namespace {

constexpr uint32_t kAimSteps = 1024;
constexpr float kAimStep = 2 * std::numbers::pi_v<float> / kAimSteps;

Spot read_spot(uint32_t x, uint32_t y) {
    return {static_cast<int32_t>(std::min<uint32_t>(x, arena::kSize.x)),
            static_cast<int32_t>(std::min<uint32_t>(y, arena::kSize.y))};
}

Spot read_velocity(int32_t x, int32_t y) {
    return {std::clamp(x, -rules::kShotSpeed, rules::kShotSpeed),
            std::clamp(y, -rules::kShotSpeed, rules::kShotSpeed)};
}

template <typename Message>
void write_spot(Spot spot, Message& message) {
    message.set_x(std::max(spot.x, 0));
    message.set_y(std::max(spot.y, 0));
}

template <typename Message>
void write_velocity(Spot velocity, Message& message) {
    message.set_vx(velocity.x);
    message.set_vy(velocity.y);
}

void write_shot(const event::Fire& fire, wire::Shot& message) {
    message.set_number(fire.shot);
    write_spot(fire.from, message);
    write_velocity(fire.velocity, message);
}

event::Fire read_shot(const wire::Shot& message) {
    return {message.number(), read_spot(message.x(), message.y()),
            read_velocity(message.vx(), message.vy())};
}

event::Sample read_sample(const wire::GameEvent::Sample& message) {
    event::Sample sample;
    for (int i = 0; i + 3 < message.tanks_size(); i += 4) {
        sample.tanks.push_back({static_cast<Seat>(message.tanks(i)),
                                read_spot(message.tanks(i + 1), message.tanks(i + 2)),
                                message.tick() - std::min(message.tanks(i + 3), message.tick())});
    }
    return sample;
}

struct EventWriter {
    wire::GameEvent& message;

    void operator()(const event::Sample& sample) const {
        wire::GameEvent::Sample& written = *message.mutable_sample();
        for (const event::Sample::Tank& tank : sample.tanks) {
            written.set_tick(std::max(written.tick(), tank.tick));
        }
        for (const auto& [seat, spot, tick] : sample.tanks) {
            written.add_tanks(raw(seat));
            written.add_tanks(std::max(spot.x, 0));
            written.add_tanks(std::max(spot.y, 0));
            written.add_tanks(written.tick() - tick);
        }
    }
    void operator()(const event::Fire& fire) const { write_shot(fire, *message.mutable_fire()); }
    void operator()(const event::Hit& hit) const {
        message.mutable_hit()->set_shot(hit.shot);
        message.mutable_hit()->set_victim(raw(hit.victim));
    }
    void operator()(const event::Touch& touch) const {
        write_spot(touch.at, *message.mutable_touch());
    }
    void operator()(const event::Lure& lure) const { write_spot(lure.at, *message.mutable_lure()); }
};

}  // namespace

Bytes encode_event(const GameEvent& event, uint32_t bot) {
    wire::GameEvent message;
    message.set_bot(bot);
    std::visit(EventWriter{message}, event);
    return serialise(message);
}

Bytes encode_event(const CrowdHash& crowd) {
    wire::GameEvent message;
    message.mutable_crowd_hash()->set_step(crowd.step);
    message.mutable_crowd_hash()->set_hash(crowd.hash);
    return serialise(message);
}

std::optional<LoggedEvent> decode_event(ByteView bytes) {
    const auto message = parse<wire::GameEvent>(bytes);
    switch (message ? message->kind_case() : wire::GameEvent::KIND_NOT_SET) {
    case wire::GameEvent::kSample:
        return TankEvent{read_sample(message->sample())};
    case wire::GameEvent::kFire:
        return TankEvent{read_shot(message->fire()), message->bot()};
    case wire::GameEvent::kHit:
        return TankEvent{
            event::Hit{message->hit().shot(), static_cast<Seat>(message->hit().victim())},
            message->bot()};
    case wire::GameEvent::kTouch:
        return TankEvent{event::Touch{read_spot(message->touch().x(), message->touch().y())},
                         message->bot()};
    case wire::GameEvent::kLure:
        return TankEvent{event::Lure{read_spot(message->lure().x(), message->lure().y())},
                         message->bot()};
    case wire::GameEvent::kCrowdHash:
        return CrowdHash{message->crowd_hash().step(), message->crowd_hash().hash()};
    case wire::GameEvent::kTeamEntry:
        return TeamEntry{{message->team_entry().begin(), message->team_entry().end()}};
    case wire::GameEvent::KIND_NOT_SET:
        break;
    }
    return std::nullopt;
}

Bytes encode_movement(const Movement& movement) {
    wire::GameMessage message;
    wire::Movement& written = *message.mutable_movement();
    written.set_tick(static_cast<uint32_t>(movement.tick));
    written.set_bot(movement.bot);
    written.set_life(movement.life);
    write_spot(Spot::of(movement.tank.position), written);
    write_velocity(Spot::of(movement.tank.velocity), written);
    written.set_aim(static_cast<uint32_t>(std::lround(movement.tank.aim / kAimStep)) % kAimSteps);
    if (movement.shot) {
        write_shot(*movement.shot, *written.mutable_shot());
        written.set_shot_age_ticks(static_cast<uint32_t>(movement.tick - movement.shot_tick));
    }
    return serialise(message);
}

Movement decode_movement(const wire::Movement& message) {
    return {
        .tick = message.tick(),
        .life = message.life(),
        .tank = {read_spot(message.x(), message.y()).metres(),
                 read_velocity(message.vx(), message.vy()).metres(),
                 static_cast<float>(message.aim() % kAimSteps) * kAimStep},
        .shot = message.has_shot() ? std::optional(read_shot(message.shot())) : std::nullopt,
        .shot_tick = Tick{message.tick()} - message.shot_age_ticks(),
        .bot = message.bot(),
    };
}

std::optional<Movement> decode_movement(ByteView message) {
    const auto parsed = parse<wire::GameMessage>(message);
    return parsed && parsed->has_movement() ? std::optional(decode_movement(parsed->movement()))
                                            : std::nullopt;
}

}  // namespace throng
