#include "server/groups/arbiter.h"

#include "shared/log.h"

namespace throng {
namespace {

constexpr Duration kAskInterval = 50ms;
constexpr Duration kLongestRollCall = 1500ms;

}  // namespace

void Arbiter::on_stalled(TimePoint now) {
    if (roll_call_ || !limit_.allow(now)) {
        return;
    }
    roll_call_ = {++roll_calls_, now, now};
}

void Arbiter::on_present(PeerId peer, const wire::Present& answer) {
    if (roll_call_ && answer.number() == roll_call_->number) {
        roll_call_->answers[peer] = answer;
    }
}

void Arbiter::tick(TimePoint now) {
    if (!roll_call_) {
        return;
    }
    const std::vector<const Client*> silent = awaited();
    // Long enough for a third question to be answered.
    const bool waits = std::any_of(silent.begin(), silent.end(), [&](const Client* client) {
        const Duration patience = client->connection.quality().patience() + 2 * kAskInterval;
        return now - roll_call_->began < std::min(patience, kLongestRollCall);
    });
    if (!waits) {
        conclude(now);
        roll_call_.reset();
    } else if (now >= roll_call_->next_ask) {
        roll_call_->next_ask = now + kAskInterval;
        wire::ToClient message;
        message.mutable_roll_call()->set_match(members_.record().match());
        message.mutable_roll_call()->set_number(roll_call_->number);
        for (const Client* client : silent) {
            client->send(Channel::Control, message);
        }
    }
}

std::vector<const Client*> Arbiter::awaited() const {
    std::vector<const Client*> clients;
    for (const PeerId peer : members_.playing()) {
        const Client* client = members_.attendance(peer).client;
        if (client != nullptr && !roll_call_->answers.contains(peer)) {
            clients.push_back(client);
        }
    }
    return clients;
}

void Arbiter::conclude(TimePoint now) {
    // While nobody could reach us, the silence was our own.
    Duration reachable_for = 0s;
    for (const auto& [peer, answer] : roll_call_->answers) {
        if (members_.contains(peer)) {
            reachable_for = std::max(reachable_for, now - members_.attendance(peer).attached);
        }
    }
    // A deposed super-peer counts as gone, or it could keep the others from ever going on.
    std::map<PeerId, Duration> silence;
    for (const PeerId peer : members_.playing()) {
        silence[peer] = std::min(members_.silence_of(peer), reachable_for);
        if (tribunal_.is_deposed(peer)) {
            silence[peer] = Duration::max();
            roll_call_->answers.erase(peer);
        }
    }
    if (now - std::exchange(concluded_, now) > kLongestRollCall + 1s ||
        !roll_call_->all_stalled()) {
        stalled_since_ = now;
    }
    const auto verdict =
        roll_call_->decide(members_.record().ruling().generation(), silence, now - stalled_since_);
    if (!verdict) {
        return;
    }
    stalled_since_ = now;
    for (const PeerId peer : verdict->evicted) {
        members_.remove(peer, "the match went on while you were out of touch");
    }
    members_.rule(verdict->voters);
    log::info("match {} had no majority left and goes on with {} voters",
              to_hex(members_.record().match()), verdict->voters.size());
}

}  // namespace throng
