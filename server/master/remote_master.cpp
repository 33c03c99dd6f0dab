#include "server/master/remote_master.h"

#include "protocol/schema/messages.h"
#include "shared/log.h"

namespace throng {
namespace {

constexpr size_t kMostSent = 128;
constexpr size_t kLargestFirst = 2000;
constexpr size_t kMostUnanswered = 65536;
constexpr Duration kTickInterval = 50ms;
constexpr Duration kPauseAfterAll = 250ms;

}  // namespace

RemoteMaster::RemoteMaster(Runtime& runtime, Endpoint& endpoint, Setup setup)
    : runtime_(runtime),
      setup_(std::move(setup)),
      call_(runtime, endpoint, setup_.terms,
            {.on_ready = [this](const Certificate& certificate) { on_ready(certificate); },
             .on_message = [this](const wire::ToClient& message) { on_answer(message); },
             .on_lost = [this](const Disconnect& reason) { move_on(reason); }}),
      resolver_(runtime, setup_.masters, [this] { call_.redirect(current().addresses); }),
      current_(runtime.random_number() % setup_.masters.size()),
      dial_timer_(runtime, [this] { dial(); }),
      timer_(runtime, [this] { tick(); }) {
    dial_timer_.start_soon();
    timer_.repeat(kTickInterval);
}

void RemoteMaster::ask(const wire::MasterRequest& request, ReplyTaker done) {
    Question question{++last_id_, string_of(serialise(request)), request.has_pulse(),
                      std::move(done), runtime_.now()};
    // A rush of logins must not cost the server its lease.
    waiting_.insert(question.is_pulse ? waiting_.begin() : waiting_.end(), std::move(question));
    send_more();
}

void RemoteMaster::dial() {
    resolver_.refresh(current_);
    if (!current().addresses.empty()) {
        call_.call(current().addresses);
        return;
    }
    // What a master that does resolve has to say is of more use.
    const Disconnect earlier = last_failure_;
    move_on({DisconnectCode::Unreachable, "its name does not resolve"});
    last_failure_ = earlier.sentence.empty() ? last_failure_ : earlier;
}

void RemoteMaster::on_ready(const Certificate& certificate) {
    failures_ = 0;
    last_failure_ = {};
    log::debug("connected to the master at {}", current().to_string());
    setup_.on_key(certificate.issuer);
    send_more();
}

void RemoteMaster::on_answer(const wire::ToClient& message) {
    const auto found = std::find_if(sent_.begin(), sent_.end(), [&](const Question& question) {
        return question.id == message.answer().id();
    });
    const auto reply = parse<wire::MasterReply>(bytes_of(message.answer().content()));
    if (found == sent_.end() || !reply) {
        return;
    }
    const Question question = std::move(*found);
    sent_.erase(found);
    accepted_ = accepted_ || reply->failure() == wire::MasterReply::NONE;
    // Another master may still reach the database.
    if (question.is_pulse && reply->failure() == wire::MasterReply::UNAVAILABLE &&
        setup_.masters.size() > 1) {
        move_on({DisconnectCode::ServerFault, reply->reason()});
    }
    question.done(*reply);
    send_more();
}

void RemoteMaster::move_on(const Disconnect& reason) {
    last_failure_ = {reason.code,
                     fmt::format("master {}: {}", current().to_string(), reason.sentence)};
    log::debug("{}", last_failure_.sentence);
    call_.hang_up();
    accepted_ = false;
    waiting_.insert(waiting_.begin(), std::make_move_iterator(sent_.begin()),
                    std::make_move_iterator(sent_.end()));
    sent_.clear();
    current_ = (current_ + 1) % setup_.masters.size();
    dial_timer_.start(++failures_ > setup_.masters.size() ? kPauseAfterAll : 0s);
}

void RemoteMaster::send_more() {
    while (!waiting_.empty() && sent_.size() < (accepted_ ? kMostSent : 1)) {
        wire::ToServer message;
        const auto next =
            accepted_ ? waiting_.begin()
                      : std::min_element(waiting_.begin(), waiting_.end(), [](auto& a, auto& b) {
                            return a.content.size() < b.content.size();
                        });
        message.mutable_call()->set_id(next->id);
        message.mutable_call()->set_content(next->content);
        if ((!accepted_ && next->content.size() > kLargestFirst) ||
            !call_.send(Channel::Reliable, message)) {
            return;
        }
        sent_.push_back(std::move(*next));
        waiting_.erase(next);
    }
}

// Once every master has failed, nobody is kept waiting for the next attempt.
void RemoteMaster::tick() {
    const bool cut_off = call_.connection() == nullptr && failures_ > setup_.masters.size();
    const bool impostor = last_failure_.code == DisconnectCode::ServerKeyChanged ||
                          last_failure_.code == DisconnectCode::ProtocolViolation;
    std::vector<Question> failed_ones;
    for (std::deque<Question>* questions : {&waiting_, &sent_}) {
        const bool hopeless = cut_off || questions->size() > kMostUnanswered;
        const auto kept = std::stable_partition(
            questions->begin(), questions->end(), [&](const Question& question) {
                return !hopeless && runtime_.now() - question.asked < setup_.longest_wait;
            });
        failed_ones.insert(failed_ones.end(), std::make_move_iterator(kept),
                           std::make_move_iterator(questions->end()));
        questions->erase(kept, questions->end());
    }
    for (const Question& question : failed_ones) {
        question.done(failed(
            wire::MasterReply::UNAVAILABLE,
            cut_off || impostor ? last_failure_.sentence : "the master has not answered in time"));
    }
    send_more();
}

}  // namespace throng
