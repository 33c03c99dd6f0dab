#include "sim/crowd/cpu/brain_crowd.h"

#include "sim/brain/run/stepper.h"
#include "sim/crowd/cpu/fingerprint.h"

namespace throng {
namespace {

using brain::Stepper;

class BrainCrowd final : public Crowd {
public:
    BrainCrowd(const Flock& flock, Backend backend, int threads)
        : Crowd(flock),
          backend_(backend),
          stepper_(*brain::brains_of(flock),
                   backend == Backend::Simd ? Stepper::Mode::Batches : Stepper::Mode::Singly,
                   std::max(threads, 1)) {}

    Backend backend() const override { return backend_; }

    Result<void> read(std::vector<Agent>& agents) override {
        agents = stepper_.agents();
        return {};
    }

    Result<void> read_memory(std::vector<int32_t>& memory) override {
        memory.assign(stepper_.memory().begin(), stepper_.memory().end());
        return {};
    }

private:
    Result<void> write(std::span<const Agent> agents) override {
        for (const Agent& agent : agents) {
            stepper_.agents()[agent.id] = agent;
        }
        return {};
    }

    Result<void> write_memory(std::span<const int32_t> memory) override {
        std::copy(memory.begin(), memory.end(), stepper_.memory().begin());
        return {};
    }

    Result<Fingerprint> fingerprint() override {
        return fingerprint_of_state(flock().params(), stepper_.agents(), stepper_.memory());
    }

    Result<void> advance(const StepInput& input, Contacts& contacts) override {
        stepper_.step(input);
        collect(stepper_.contacts_by_thread(), contacts);
        return {};
    }

    Backend backend_;
    Stepper stepper_;
};

}  // namespace

std::unique_ptr<Crowd> make_brain_crowd(const Flock& flock, Backend backend, int threads) {
    return std::make_unique<BrainCrowd>(flock, backend, threads);
}

}  // namespace throng
