#include "sim/crowd/cpu/colony_crowd.h"

#include <numeric>

#include "sim/colony/colony_model.h"
#include "sim/crowd/cpu/colony_memory.h"
#include "sim/crowd/cpu/fingerprint.h"
#include "sim/crowd/cpu/thread_pool.h"

namespace throng {
namespace {

constexpr int kAntsPerBlock = 256;
constexpr int kNumbersPerBlock = 16384;
/// Ants are put in the order of their bricks this often, for the caches' sake alone.
constexpr uint32_t kStepsBetweenSorts = 16;

struct ColonyRules : SurfaceRules {
    const ColonyParams& colony;
    Agent* agents;
    int32_t* cells;

    int table_at(int at) const { return table[at]; }
    int fetch_cell(int at) const { return cells[at]; }
    void write_work(int at, int value) const { work[at] = value; }
    void put_work(int at, int value) const { work[at] = value; }
    Body read_body(int /*set*/, int slot) {
        return {agents[slot].id, motion_of(agents[slot]), agents[slot].spare};
    }
    void write_body(int /*set*/, int slot, const Body& body) {
        agents[slot] = agent_of(body.id, body.motion);
        agents[slot].spare = body.spare;
    }

    static int add(int32_t& shared, int value) {
        return std::atomic_ref(shared).fetch_add(value, std::memory_order_relaxed) + value;
    }
    void add_to_cell(int at, int value) const { add(cells[at], value); }
    int add_to_work(int at, int value) const { return add(work[at], value); }
    void count_into_work(int at, bool wanted) const {
        if (wanted) {
            add(work[at], 1);
        }
    }
    void raise_cell(int at, int value) const { raise_shared(cells[at], value); }
    void raise_work(int at, int value) const { raise_shared(work[at], value); }
    /// Only after a sum has passed `value`, when no smaller number can be there.
    void lower_work(int at, int value) const {
        std::atomic_ref(work[at]).store(value, std::memory_order_relaxed);
    }
    int claim_cell(int at, int value) const {
        int before = 0;
        std::atomic_ref(cells[at]).compare_exchange_strong(before, value,
                                                           std::memory_order_relaxed);
        return before == 0 ? value : before;
    }

#include "sim/crowd/rules/ant_rules.glsl"

#include "sim/crowd/rules/colony.glsl"
};

template <int kKernel>
[[gnu::flatten]] void run_kernel(ColonyRules rules, Pass pass, int first, int end) {
    pass.kernel = kKernel;
    for (int index = first; index < end; ++index) {
        rules.run_colony_pass(index, pass);
    }
}

class ColonyCrowd final : public Crowd {
public:
    ColonyCrowd(const Flock& flock, Backend backend, int threads)
        : Crowd(flock),
          backend_(backend),
          model_(*colony_of(flock)),
          agents_(flock.params().agents),
          sorted_(agents_.size()),
          brick_ends_(model_.params().terrain.bricks + 1),
          work_(model_.plan().work_size),
          cells_(model_.plan().cells_size),
          pool_(threads),
          thread_contacts_(threads) {}

    Backend backend() const override { return backend_; }

    Result<void> read(std::vector<Agent>& agents) override {
        agents = agents_;
        return {};
    }

    Result<void> read_memory(std::vector<int32_t>& memory) override {
        memory = work_;
        return {};
    }

private:
    Result<void> write(std::span<const Agent> agents) override {
        std::copy(agents.begin(), agents.end(), agents_.begin());
        return {};
    }

    Result<void> write_memory(std::span<const int32_t> memory) override {
        std::copy(memory.begin(), memory.end(), work_.begin());
        return {};
    }

    Result<Fingerprint> fingerprint() override {
        return fingerprint_of_state(flock().params(), agents_, work_);
    }

    ColonyRules rules_for(const StepInput& input, int thread) {
        return {{{flock().params(), input, thread_contacts_[thread].data()},
                 model_.params().terrain,
                 model_.plan().table.data(),
                 work_.data()},
                model_.params(),
                agents_.data(),
                cells_.data()};
    }

    Result<void> advance(const StepInput& input, Contacts& contacts) override {
        if (input.step % kStepsBetweenSorts == 0) {
            sort(rules_for(input, 0));
        }
        for (const Pass& pass : model_.plan().passes) {
            const bool by_ant = pass.kernel == kColonyCensus || pass.kernel == kColonyStep;
            const int size = by_ant ? kAntsPerBlock : kNumbersPerBlock;
            const int count =
                pass.kernel == kClearCells ? static_cast<int>(cells_.size()) : pass.count;
            pool_.share((count + size - 1) / size, [&](int thread, int block) {
                run(rules_for(input, thread), pass, block * size,
                    std::min((block + 1) * size, count));
            });
        }
        collect(thread_contacts_, contacts);
        return {};
    }

    void run(const ColonyRules& rules, const Pass& pass, int first, int end) const {
        switch (pass.kernel) {
        case kClearCells:
            std::fill(rules.cells + first, rules.cells + end, 0);
            return;
        case kColonyEvaporate:
            return run_kernel<kColonyEvaporate>(rules, pass, first, end);
        case kColonyQuarry:
            return run_kernel<kColonyQuarry>(rules, pass, first, end);
        case kColonyCensus:
            return run_kernel<kColonyCensus>(rules, pass, first, end);
        case kColonyStep:
            if (backend_ == Backend::Simd) {
                first =
                    step_ant_vectors({rules.params, rules.step_input, rules.contacts, rules.colony,
                                      rules.table, rules.work, rules.cells, rules.agents},
                                     first, end);
            }
            return run_kernel<kColonyStep>(rules, pass, first, end);
        default:
            return run_kernel<kColonyHandOut>(rules, pass, first, end);
        }
    }

    void sort(ColonyRules rules) {
        const auto brick_of = [&](const Agent& agent) {
            return rules.cell_under({agent.x, agent.y, agent.z}) / kBrickCells;
        };
        std::fill(brick_ends_.begin(), brick_ends_.end(), 0);
        for (const Agent& agent : agents_) {
            ++brick_ends_[brick_of(agent) + 1];
        }
        std::partial_sum(brick_ends_.begin(), brick_ends_.end(), brick_ends_.begin());
        for (const Agent& agent : agents_) {
            sorted_[brick_ends_[brick_of(agent)]++] = agent;
        }
        agents_.swap(sorted_);
    }

    Backend backend_;
    const ColonyModel& model_;
    std::vector<Agent> agents_;
    std::vector<Agent> sorted_;
    std::vector<int32_t> brick_ends_;
    std::vector<int32_t> work_;
    std::vector<int32_t> cells_;
    ThreadPool pool_;
    std::vector<Contacts> thread_contacts_;
};

}  // namespace

std::unique_ptr<Crowd> make_colony_crowd(const Flock& flock, Backend backend, int threads) {
    return std::make_unique<ColonyCrowd>(flock, backend,
                                         backend == Backend::Simd ? std::max(threads, 1) : 1);
}

}  // namespace throng
