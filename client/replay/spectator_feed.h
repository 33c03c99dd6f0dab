// Sends the server this peer's footage of its match, for spectators. It keeps to its own pace, and
// yields to the match's traffic.
#pragma once

#include "client/match/match.h"

namespace throng {

class SpectatorFeed {
public:
    SpectatorFeed(Runtime& runtime, Participant& participant)
        : participant_(participant), timer_(runtime, [this] { send(); }) {}

    /// `match` may be null.
    void obey(const wire::FootageRequest& order, Match* match);
    void stop();

private:
    bool is_thin() const;
    void send();

    Participant& participant_;
    MatchId match_{};
    uint32_t take_ = 0;
    std::shared_ptr<ReplayWriter> footage_;
    Bytes unsent_;
    size_t taken_ = 0;  ///< Of that.
    size_t sent_ = 0;
    Timer timer_;
};

}  // namespace throng
