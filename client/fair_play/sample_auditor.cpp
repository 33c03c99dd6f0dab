#include "client/fair_play/sample_auditor.h"

namespace throng {
namespace {

/// Three seconds of false samples. That gives a host that lies the time to be caught first.
constexpr double kErrorsUntilDoubt = 30;
constexpr double kStaleError = 0.35;
constexpr double kForgiven = -0.1;
constexpr Tick kStaleTicks = ticks_in(2s);
/// A tank's former host may go on for a while.
constexpr Millis kHandoverTime = 6s;
constexpr Duration kLongestWithoutSample = 10s;
constexpr Duration kMostEarly = 2s;

}  // namespace

void SampleAuditor::note(PeerId host, const Movement& movement) {
    // Ticks from the far future would push all others out.
    if (movement.tick * kTickLength < group_.log().time().value_or(0s) + kMostEarly) {
        tracks_.note(host, movement);
    }
}

void SampleAuditor::compare(PeerId host, const Movement& movement) {
    if (tracks_.judge({host, movement.bot}, movement.tick, Spot::of(movement.tank.position)) ==
        Tracks::Finding::Contradicted) {
        movement_channel_.doubt(host);
        group_.oversight().accuse(
            {host, Charge::TwoPositions,
             fmt::format("it has signed another position for tick {} than it sent us",
                         movement.tick)});
    }
}

void SampleAuditor::check(const LogEntry& entry, const event::Sample& sample) {
    sampled_ = runtime_.now();
    if (std::exchange(epoch_, entry.epoch) != entry.epoch) {
        errors_.clear();
    }
    for (const auto& [seat, place] : match_state_.lineup().places()) {
        auto& [host, since] =
            hosted_since_.try_emplace(seat, place.host, -kHandoverTime).first->second;
        if (std::exchange(host, place.host) != place.host) {
            since = entry.time;
        }
        if (entry.time - since < kHandoverTime) {
            continue;
        }
        double& errors = errors_[seat];
        errors = std::clamp(errors + error_about(seat, entry, sample), 0.0, kErrorsUntilDoubt + 1);
        if (errors >= kErrorsUntilDoubt && entry.epoch == group_.log().replica().epoch) {
            group_.oversight().doubt("its samples of a tank are false or stale", place.host);
        }
    }
}

double SampleAuditor::error_about(Seat seat, const LogEntry& entry, const event::Sample& sample) {
    const Tracks::Key key = *Tracks::key_of(seat, match_state_.lineup());
    const TankState& state = *match_state_.referee().find(seat);
    const Tick now = entry.time / kTickLength;
    Tick sampled = -kStaleTicks;
    for (const event::Sample::Tank& tank : sample.tanks) {
        if (tank.seat != seat) {
            continue;
        }
        sampled = tank.tick > now + kStaleTicks ? sampled : tank.tick;
        if (tracks_.judge(key, tank.tick, tank.spot) != Tracks::Finding::Contradicted) {
            continue;
        }
        if (key == Tracks::Key(entry.author, 0)) {
            group_.oversight().accuse(
                {entry.author, Charge::FalseEntry,
                 fmt::format("entry {} puts its own tank where it has not been", entry.index)});
        }
        movement_channel_.doubt(key.first);
        return 1;
    }
    const Tick known = std::min(tracks_.newest(key, state.life), now);
    return state.alive() && known - sampled > kStaleTicks ? kStaleError : kForgiven;
}

void SampleAuditor::tick() {
    movement_channel_.tick();
    const auto super_peer = group_.log().super_peer();
    // Samples that have committed and not reached us yet are our own line's doing.
    if (!super_peer || group_.log().confirmed_committed() > group_.log().replica().committed ||
        group_.mesh().thin()) {
        sampled_ = runtime_.now();
    } else if (sampled_ != kLongAgo && runtime_.now() - sampled_ > kLongestWithoutSample) {
        group_.oversight().doubt("it does not move the match on", *super_peer);
    }
}

}  // namespace throng
