#include "client/desktop/player_thread.h"

namespace throng {
namespace {

constexpr Duration kStatusInterval = 50ms;
/// Time to read the result before the next match.
constexpr Duration kRest = 6s;

}  // namespace

Result<std::unique_ptr<PlayerThread>> PlayerThread::prepare(const ClientOptions& options) {
    std::unique_ptr<PlayerThread> thread(new PlayerThread(options));
    auto setup = prepare_player(options, thread->runtime_);
    THRONG_TRY(setup);
    thread->setup_ = std::move(*setup);
    return thread;
}

Result<void> PlayerThread::start(CrowdSetup crowd) {
    setup_.crowd = std::move(crowd);
    setup_.rest = kRest;
    setup_.on_outcome = [this](const MatchOutcome& outcome) {
        printer_.add(outcome);
        const std::lock_guard lock(mutex_);
        situation_.last_outcome = outcome;
    };
    setup_.on_done = [this](const Result<void>& ending) {
        const std::lock_guard lock(mutex_);
        situation_.ending = ending;
    };
    auto player = Player::start(runtime_, std::move(setup_), *this);
    THRONG_TRY(player);
    player_ = std::move(*player);
    status_timer_.repeat(kStatusInterval);
    thread_ = std::thread([this] {
        runtime_.run();
        player_.reset();
    });
    return {};
}

Result<void> PlayerThread::finish() {
    stop();
    return printer_.finish(situation_.ending.value_or(Result<void>()));
}

void PlayerThread::stop() {
    if (thread_.joinable()) {
        runtime_.stop();
        thread_.join();
    }
}

void PlayerThread::set_controls(const Controls& controls) {
    const std::lock_guard lock(mutex_);
    held_ = controls;
    pressed_.fire = pressed_.fire || controls.fire;
    pressed_.lure = pressed_.lure || controls.lure;
}

Situation PlayerThread::situation() const {
    const std::lock_guard lock(mutex_);
    return situation_;
}

Controls PlayerThread::drive(const MatchView& view) {
    const std::lock_guard lock(mutex_);
    situation_.match = view;
    situation_.match_seen = std::chrono::steady_clock::now();
    const Controls pressed = std::exchange(pressed_, {});
    return {held_.thrust, held_.aim, held_.fire || pressed.fire, held_.lure || pressed.lure};
}

void PlayerThread::publish_status() {
    const Participant& participant = player_->participant();
    const std::lock_guard lock(mutex_);
    situation_.space = participant.space();
    situation_.logged_in = participant.logged_in();
    situation_.queue = participant.queue_status();
    const Match* match = player_->match();
    if (match == nullptr) {
        situation_.match.reset();
        return;
    }
    const Group& group = *participant.group();
    situation_.links = {group.mesh().connected_peers().size(), group.roster().members.size() - 1};
    situation_.is_super_peer = group.is_super_peer();
    situation_.names = match->names();
    situation_.announcements = match->referee().announcements();
    situation_.backend = match->crowd().runner().backend();
    situation_.last_outcome.reset();
}

}  // namespace throng
