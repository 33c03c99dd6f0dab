#include "sim/crowd/cpu/pass_crowd.h"

#include <numeric>

#include "sim/crowd/cpu/fingerprint.h"
#include "sim/crowd/cpu/pass_memory.h"
#include "sim/crowd/cpu/thread_pool.h"

namespace throng {
namespace {

constexpr int kBlock = 1024;

/// In the order of PassMemory::Field.
constexpr std::array kPassMembers{&Agent::x,  &Agent::y,  &Agent::z,  &Agent::id,
                                  &Agent::vx, &Agent::vy, &Agent::vz, &Agent::spare};

class PassCrowd final : public Crowd {
public:
    PassCrowd(const Flock& flock, Backend backend, int threads)
        : Crowd(flock),
          backend_(backend),
          plan_(flock.model()->plan()),
          memory_{plan_.family, flock.params(), plan_.params, plan_.table},
          pool_(threads),
          thread_contacts_(threads) {
        for (auto& set : memory_.sets) {
            set.fill(std::vector<int32_t>(flock.params().agents + PassMemory::kPadding));
        }
        memory_.work.resize(plan_.work_size + PassMemory::kPadding);
        memory_.cells.resize(plan_.cells_size + PassMemory::kPadding);
        memory_.table.resize(plan_.table.size() + PassMemory::kPadding);
    }

    Backend backend() const override { return backend_; }

    Result<void> read(std::vector<Agent>& agents) override {
        agents.resize(memory_.params.agents);
        for (size_t index = 0; index < agents.size(); ++index) {
            agents[index] = agent_at(index);
        }
        return {};
    }

private:
    Agent agent_at(size_t index) const {
        Agent agent{};
        for (size_t field = 0; field < kPassMembers.size(); ++field) {
            agent.*kPassMembers[field] = memory_.sets[kCurrent][field][index];
        }
        return agent;
    }

    Result<void> write(std::span<const Agent> agents) override {
        for (const Agent& agent : agents) {
            const int slot = flock().model()->slot_of(agent);
            for (size_t field = 0; field < kPassMembers.size(); ++field) {
                memory_.sets[kCurrent][field][slot] = agent.*kPassMembers[field];
            }
        }
        return {};
    }

    Result<Fingerprint> fingerprint() override {
        return sum_fingerprints(memory_.params, memory_.params.agents,
                                [this](size_t index) { return agent_at(index); });
    }

    Result<void> advance(const StepInput& input, Contacts& contacts) override {
        std::vector<int32_t>& cells = memory_.cells;
        for (const Pass& pass : plan_.passes) {
            if (pass.kernel == kClearCells) {
                std::fill(cells.begin(), cells.end(), 0);
            } else if (pass.kernel == kSumCells) {
                std::exclusive_scan(cells.begin(), cells.end(), cells.begin(), 0);
            } else if (pass.kernel == kHerdCount || pass.kernel == kMachineMark) {
                run({pass, input, nullptr, 0, pass.count});
            } else {
                pool_.share((pass.count + kBlock - 1) / kBlock, [&](int thread, int block) {
                    run({pass, input, thread_contacts_[thread].data(), block * kBlock,
                         std::min((block + 1) * kBlock, pass.count)});
                });
            }
        }
        collect(thread_contacts_, contacts);
        return {};
    }

    void run(PassRange range) {
        if (backend_ == Backend::Simd) {
            range.first = run_simd_pass(memory_, range);
        }
        run_scalar_pass(memory_, range);
    }

    Backend backend_;
    const PassPlan& plan_;
    PassMemory memory_;
    ThreadPool pool_;
    std::vector<Contacts> thread_contacts_;
};

}  // namespace

std::unique_ptr<Crowd> make_pass_crowd(const Flock& flock, Backend backend, int threads) {
    return std::make_unique<PassCrowd>(flock, backend,
                                       backend == Backend::Simd ? std::max(threads, 1) : 1);
}

}  // namespace throng
