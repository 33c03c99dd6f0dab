#include "client/replay/spectator_feed.h"

#include "protocol/lobby/limits.h"
#include "protocol/schema/lobby.pb.h"

namespace throng {
namespace {

/// That makes 40 messages a second at most, of the server's limit of 100.
constexpr Duration kFilmInterval = 50ms;
constexpr int kMessagesAtOnce = 2;
constexpr size_t kFootageInMessage = kMaxMessageBytes - 48;
constexpr size_t kMostQueuedBytes = 4 * 1024;

}  // namespace

void SpectatorFeed::obey(const wire::FootageRequest& order, Match* match) {
    if (order.take() == 0) {
        if (order.match() == raw(match_)) {
            stop();
        }
    } else if (match != nullptr && raw(participant_.group()->roster().match()) == order.match()) {
        match_ = MatchId{order.match()};
        take_ = order.take();
        footage_ = match->film();
        unsent_.clear();
        sent_ = taken_ = 0;
        timer_.repeat(kFilmInterval);
    }
}

void SpectatorFeed::stop() {
    timer_.stop();
    footage_.reset();
}

bool SpectatorFeed::is_thin() const {
    return participant_.group() != nullptr && participant_.group()->mesh().thin();
}

void SpectatorFeed::send() {
    for (int count = 0; count < kMessagesAtOnce && footage_ && !is_thin(); ++count) {
        if (taken_ == unsent_.size()) {
            unsent_ = footage_->take_records();
            taken_ = 0;
        }
        const ByteView rest = ByteView(unsent_).subspan(taken_);
        const bool is_all = footage_->is_closed() && footage_->records().empty();
        const Connection* link = participant_.link().connection();
        if ((rest.empty() && !is_all) || link == nullptr ||
            link->queued_bytes(Channel::Bulk) > kMostQueuedBytes) {
            return;
        }
        wire::ToServer message;
        wire::Footage& footage = *message.mutable_footage();
        footage.set_match(raw(match_));
        footage.set_take(take_);
        footage.set_offset(sent_);
        footage.set_data(string_of(rest.first(std::min(rest.size(), kFootageInMessage))));
        footage.set_ended(is_all && footage.data().size() == rest.size());
        sent_ += footage.data().size();
        taken_ += footage.data().size();
        participant_.link().send(Channel::Bulk, message);
        if (footage.ended()) {
            stop();
        }
    }
}

}  // namespace throng
