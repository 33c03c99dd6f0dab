#include "sdk/machine_inner.h"
#include "shared/runtime/asio_runtime.h"
#include "shared/runtime/timer.h"

namespace throng {

Machine::Machine() {
    auto owned = std::make_unique<AsioRuntime>();
    AsioRuntime& runtime = *owned;
    inner_ = std::make_unique<Inner>(
        Inner{std::move(owned), [&runtime] { runtime.poll(); },
              [&runtime](Duration duration) { runtime.run_for(duration); }});
}

Machine::Machine(std::unique_ptr<Inner> inner) : inner_(std::move(inner)) {}

Machine::~Machine() = default;

void Machine::poll() {
    inner_->poll();
}

void Machine::run_for(Duration duration) {
    inner_->run_for(duration);
}

Duration Machine::now() const {
    return inner_->runtime->now() - inner_->made;
}

std::shared_ptr<void> Machine::every(Duration interval, std::function<void()> task) {
    const auto timer = std::make_shared<Timer>(*inner_->runtime, std::move(task));
    timer->repeat(std::max<Duration>(interval, 1ms));
    return timer;
}

}  // namespace throng
