#include "client/replay/spectator.h"

#include "protocol/schema/lobby.pb.h"

namespace throng {
namespace {

constexpr Duration kPauseAfterAnswer = 80ms;
/// A question is lost with the connection.
constexpr Duration kPatienceForAnswer = 2s;

}  // namespace

Spectator::Spectator(Runtime& runtime, ServerLink& server, MatchId match, CrowdSetup crowd)
    : runtime_(runtime),
      server_(server),
      match_(match),
      crowd_(std::move(crowd)),
      timer_(runtime, [this] { ask(); }) {
    replay_player_.emplace(runtime, match, server.authority(), crowd_, Playhead{.live = true});
    ask();
}

void Spectator::receive(const wire::Footage& footage) {
    if (footage.match() != raw(match_) || !timer_.running()) {
        return;
    }
    if (footage.take() != take_ && !footage.data().empty()) {
        if (std::exchange(received_, 0) > 0) {
            const Playhead playhead = replay_player_->playhead();
            Task on_tick = std::move(replay_player_->on_tick);
            replay_player_.emplace(runtime_, match_, server_.authority(), crowd_, playhead);
            replay_player_->on_tick = std::move(on_tick);
        }
        take_ = footage.take();
    }
    if (footage.take() == take_ && footage.offset() == received_) {
        replay_player_->add(bytes_of(footage.data()));
        received_ += footage.data().size();
    }
    if (footage.ended()) {
        replay_player_->close();
        timer_.stop();
    } else {
        timer_.start(kPauseAfterAnswer);
    }
}

void Spectator::ask() {
    wire::ToServer message;
    message.mutable_watch()->set_match(raw(match_));
    message.mutable_watch()->set_take(take_);
    message.mutable_watch()->set_offset(received_);
    server_.send(Channel::Reliable, message);
    timer_.start(kPatienceForAnswer);
}

}  // namespace throng
