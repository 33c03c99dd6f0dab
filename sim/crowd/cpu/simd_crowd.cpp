#include "sim/crowd/cpu/simd_crowd.h"

#include "sim/crowd/cpu/fingerprint.h"
#include "sim/crowd/cpu/simd_kernels.h"
#include "sim/crowd/cpu/thread_pool.h"

namespace throng {
namespace {

/// In the order of AgentColumns::Field.
constexpr std::array kMembers{&Agent::x,  &Agent::y,  &Agent::z, &Agent::vx,
                              &Agent::vy, &Agent::vz, &Agent::id};

class SimdCrowd final : public Crowd {
public:
    SimdCrowd(const Flock& flock, int threads)
        : Crowd(flock), state_(flock.params()), pool_(threads), thread_contacts_(threads) {}

    Backend backend() const override { return Backend::Simd; }

    Result<void> read(std::vector<Agent>& agents) override {
        agents.resize(state_.params.agents);
        for (size_t index = 0; index < agents.size(); ++index) {
            agents[index] = agent_at(index);
        }
        return {};
    }

private:
    Agent agent_at(size_t index) const {
        Agent agent{};
        for (size_t field = 0; field < kMembers.size(); ++field) {
            agent.*kMembers[field] = state_.agents.fields[field][index];
        }
        return agent;
    }

    Result<void> write(std::span<const Agent> agents) override {
        in_order_ = false;
        ScalarRules rules = rules_between_steps(state_.params);
        for (size_t index = 0; index < agents.size(); ++index) {
            for (size_t field = 0; field < kMembers.size(); ++field) {
                state_.agents.fields[field][index] = agents[index].*kMembers[field];
            }
            state_.cells[index] = rules.cell_of(rules.motion_of(agents[index]).position);
        }
        return {};
    }

    Result<Fingerprint> fingerprint() override {
        return sum_fingerprints(state_.params, state_.params.agents,
                                [this](size_t index) { return agent_at(index); });
    }

    Result<void> advance(const StepInput& input, Contacts& contacts) override {
        const int blocks = (state_.params.agents + kSimdBlock - 1) / kSimdBlock;
        sort();
        pool_.share(blocks, [&](int /*thread*/, int block) { gather_block(state_, block); });
        pool_.share(blocks, [&](int thread, int block) {
            step_block(state_, block, input, thread_contacts_[thread].data());
        });
        collect(thread_contacts_, contacts);
        return {};
    }

    void sort() {
        const auto cells = std::span(state_.cells).first(state_.params.agents);
        if (!std::exchange(in_order_, true) || pool_.size() == 1) {
            state_.grid.sort(cells);
            return;
        }
        state_.grid.plan_parts(pool_.size());
        pool_.share(state_.grid.parts(),
                    [&](int /*thread*/, int part) { state_.grid.sort_part(cells, part); });
    }

    SimdState state_;
    bool in_order_ = false;  ///< Whether the agents are as the last step has left them.
    ThreadPool pool_;
    std::vector<Contacts> thread_contacts_;
};

}  // namespace

SimdState::SimdState(const FlockParams& flock_params) : params(flock_params), grid(flock_params) {
    // Sizes that are a power of two apart would put all columns into the same cache sets.
    const size_t size = params.agents + kSimdBlock + 48;
    cells.resize(size);
    for (int field = 0; field < AgentColumns::kFields; ++field) {
        agents.fields[field].resize(size);
        sorted.fields[field].resize(size);
    }
    for (int axis = 0; axis < 3; ++axis) {
        sightings.lattice[axis].resize(size);
        sightings.heading[axis].resize(size);
    }
}

std::unique_ptr<Crowd> make_simd_crowd(const Flock& flock, int threads) {
    return std::make_unique<SimdCrowd>(flock, std::max(threads, 1));
}

}  // namespace throng
