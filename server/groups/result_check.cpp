#include "server/groups/result_check.h"

namespace throng {
namespace {

constexpr Duration kLogQueryInterval = 500ms;
constexpr Duration kLongestResultCheck = 60s;

}  // namespace

void ResultCheck::ask(Membership& members, int signer, TimePoint now) {
    if (now - asked_ < kLogQueryInterval || now - began_ > kLongestResultCheck) {
        return;
    }
    asked_ = now;
    wire::ToClient message;
    message.mutable_log_query()->set_match(members.record().match());
    message.mutable_log_query()->set_index(citation_.index);
    for (const PeerId peer : members.playing()) {
        const int seat = *members.seat_of(peer);
        const Client* client = members.attendance(peer).client;
        if (client != nullptr && seat != signer && !contradicts_.contains(seat)) {
            client->send(Channel::Unreliable, message);
        }
    }
}

// An entry of another epoch proves nothing: a ruling may have dropped the one that the signer saw.
void ResultCheck::on_answer(int seat, const wire::LogAnswer& answer) {
    if (answer.index() == citation_.index) {
        contradicts_.emplace(seat,
                             answer.epoch() == citation_.epoch && answer.hash() != citation_.hash);
    }
}

bool ResultCheck::is_contradicted_by(int seat) const {
    const auto answer = contradicts_.find(seat);
    return answer != contradicts_.end() && answer->second;
}

}  // namespace throng
