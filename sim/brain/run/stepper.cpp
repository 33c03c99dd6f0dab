#include "sim/brain/run/stepper.h"

#include <numeric>

#include "sim/crowd/rules/scalar_rules.h"

namespace throng::brain {
namespace {

constexpr int kAgentsPerBlock = 2048;
/// How many agents ahead their rows are asked for.
constexpr size_t kPrefetchDistance = 8;

}  // namespace

struct Stepper::Rules : ScalarRules {
    const BrainParams& brain;
    const int32_t* table;
    int32_t* work;
    Agent* agents;

    void add_to_work(int at, int value) const {
        std::atomic_ref(work[at]).fetch_add(value, std::memory_order_relaxed);
    }

#include "sim/crowd/rules/brain.glsl"

    int32_t* row_of(int id) const {
        return work + ptrdiff_t{id} * brain.width;
    }
    int program_of(int id) {
        return brain.emitters[emitter_of(id)].program;
    }

    Given prepare(Phase phase, int id) {
        const Given given = given_to(id, emitter_of(id), phase);
        if (phase == kUpdate) {
            take_offers(id);
            return with_stimuli(given, id);
        }
        return phase == kCollide && brain.seen_width > 0 ? with_visits(given, id) : given;
    }
};

Stepper::Stepper(const BrainModel& model, Mode mode, int threads, Audience audience)
    : model_(model),
      mode_(mode),
      audience_(std::move(audience)),
      agents_(model.flock_params().agents),
      work_(model.plan().work_size),
      reach_{model.plan().table.data(), work_.data(), model.params().seen_width},
      pool_(mode == Mode::Batches ? threads : 1),
      contacts_(pool_.size()),
      by_slot_(agents_.size()),
      queue_(agents_.size()),
      queue_ends_(model.programs().size() * (kMaxBinSize + 1) + 1) {
    reach_.post = [this](int id, int column, int32_t value) {
        Rules rules = rules_for(rules_between_steps(model_.flock_params()).step_input, 0);
        int32_t& offers = work_[rules.brain.offers + id * rules.brain.offer_width + column];
        raise_shared(reinterpret_cast<uint32_t&>(offers),
                     static_cast<uint32_t>(rules.offer_of(value)));
    };
    batches_.reserve(agents_.size() / kBatchSize + kMaxEmitters);
    for (int thread = 0; mode == Mode::Batches && thread < pool_.size(); ++thread) {
        for (const Code& code : model.programs()) {
            std::vector<Lanes>& registers = batch_registers_.emplace_back(code.registers.size());
            for (size_t at = 0; at < registers.size(); ++at) {
                registers[at].fill(code.registers[at]);
            }
        }
    }
}

Stepper::Rules Stepper::rules_for(const StepInput& input, int thread) {
    return {{model_.flock_params(), input, contacts_[thread].data()},
            model_.params(),
            reach_.table,
            work_.data(),
            agents_.data()};
}

Tuple Stepper::centroid_of(int emitter) const {
    const int32_t* first = &work_[model_.params().centroids + 3 * emitter];
    return {first[0], first[1], first[2]};
}

Result<void> Stepper::copy(Crowd& crowd) {
    std::vector<int32_t> numbers;
    THRONG_TRY(crowd.read_memory(numbers));
    std::copy(numbers.begin(), numbers.end(), work_.begin());
    // Every back end keeps the agents of brains in order of id.
    return crowd.read(agents_);
}

void Stepper::begin() {
    const StepInput input{};
    Rules rules = rules_for(input, 0);
    const World& world = model_.world();
    for (int index = 0; index < rules.brain.emitter_count; ++index) {
        const Emitter& emitter = world.emitters[index];
        const Code& code = model_.program_of(index);
        std::vector<int32_t> first_row(rules.brain.width);
        for (const auto& [at, column] : code.state) {
            first_row[column] = code.registers[at];
        }
        for (int number = 0; number < emitter.agents; ++number) {
            const int id = rules.brain.emitters[index].first + number;
            Emitter::Start start = emitter.starts.empty()
                                       ? Emitter::Start{emitter.place}
                                       : emitter.starts[number % emitter.starts.size()];
            for (int axis = 0; emitter.scattered && emitter.starts.empty() && axis < 3; ++axis) {
                const uint64_t share = static_cast<uint32_t>(rules.random_bits(id, -1 - axis));
                start.position[axis] =
                    world.low[axis] +
                    static_cast<int32_t>(share * (world.high[axis] - world.low[axis]) >> 32);
            }
            std::copy(first_row.begin(), first_row.end(), rules.row_of(id));
            std::copy_n(start.position.begin(), 3, rules.row_of(id));
            std::copy_n(start.direction.begin(), 3, rules.row_of(id) + kDirectionColumn);
            agents_[id].spare = index << kKindShift;
        }
    }
    find_centroids(input, false);
    queue_all();
    run_queue(kInit, input);
    for (Agent& agent : agents_) {
        agent.vx = agent.vy = agent.vz = 0;
    }
}

void Stepper::step(const StepInput& input) {
    find_centroids(input, false);
    if (model_.visits()) {
        sort_into_bins(input);
    }
    queue_collisions(input);
    run_queue(kCollide, input);
    queue_all();
    run_queue(kUpdate, input);
}

void Stepper::draw(const StepInput& input, const bool& wanted) {
    find_centroids(input, true);
    Rules rules = rules_for(input, 0);
    for (int id = 0; id < std::ssize(agents_) && wanted; ++id) {
        run_singly(kDraw, rules, id);
    }
}

void Stepper::find_centroids(const StepInput& input, bool all_means) {
    for (int emitter = 0; emitter < model_.params().emitter_count; ++emitter) {
        if (all_means || model_.needs_mean(emitter)) {
            pool_.share(
                (model_.world().emitters[emitter].agents + kAgentsInChunk - 1) / kAgentsInChunk,
                [&](int thread, int chunk) {
                    rules_for(input, thread).add_up_positions(chunk, emitter);
                });
        }
        rules_for(input, 0).find_centroid(emitter);
    }
}

void Stepper::sort_into_bins(const StepInput& input) {
    Rules rules = rules_for(input, 0);
    const int agents = static_cast<int>(agents_.size());
    int32_t* starts = rules.work + rules.brain.starts;
    int32_t* ends = rules.work + rules.brain.ends;
    const ptrdiff_t bins = ends - starts;
    std::fill_n(ends, bins, 0);
    for (int id = 0; id < agents; ++id) {
        ++ends[rules.bin_of(id)];
    }
    std::exclusive_scan(ends, ends + bins, starts, 0);
    std::copy_n(starts, bins, ends);
    for (int id = 0; id < agents; ++id) {
        by_slot_[rules.work[rules.brain.slots + id] = ends[rules.bin_of(id)]++] = id;
    }
    pool_.share((agents + kAgentsPerBlock - 1) / kAgentsPerBlock, [&](int, int block) {
        for (int id = block * kAgentsPerBlock; id < std::min((block + 1) * kAgentsPerBlock, agents);
             ++id) {
            rules.show_to_others(id);
        }
    });
}

/// By brain and then by the number of visits, so that all lanes of a batch are busy to its end.
void Stepper::queue_collisions(const StepInput& input) {
    Rules rules = rules_for(input, 0);
    const auto for_each_agent = [&](auto use) {
        for (int slot = 0; slot < std::ssize(agents_); ++slot) {
            const int id = model_.visits() ? by_slot_[slot] : slot;
            use(id, rules.program_of(id) * (kMaxBinSize + 1) +
                        (model_.visits() ? rules.visits_of(id) : 0));
        }
    };
    std::fill(queue_ends_.begin(), queue_ends_.end(), 0);
    for_each_agent([&](int /*id*/, int key) { ++queue_ends_[key + 1]; });
    std::partial_sum(queue_ends_.begin(), queue_ends_.end(), queue_ends_.begin());
    for_each_agent([&](int id, int key) { queue_[queue_ends_[key]++] = id; });
    batches_.clear();
    int first = 0;
    for (size_t program = 0; program < model_.programs().size(); ++program) {
        const int end = queue_ends_[(program + 1) * (kMaxBinSize + 1) - 1];
        for (; first < end && !model_.programs()[program].routines[kCollide].block.empty();
             first += kBatchSize) {
            batches_.emplace_back(&queue_[first], std::min(kBatchSize, end - first));
        }
        first = end;
    }
}

void Stepper::queue_all() {
    std::iota(queue_.begin(), queue_.end(), 0);
    batches_.clear();
    for (const BrainEmitter& emitter :
         std::span(model_.params().emitters, model_.params().emitter_count)) {
        for (int first = emitter.first; first < emitter.end; first += kBatchSize) {
            batches_.emplace_back(&queue_[first], std::min(kBatchSize, emitter.end - first));
        }
    }
}

void Stepper::run_queue(Phase phase, const StepInput& input) {
    pool_.share(static_cast<int>(batches_.size()), [&](int thread, int batch) {
        Rules rules = rules_for(input, thread);
        std::array<int, kBatchSize> ids{};
        size_t count = 0;
        for (const int id : batches_[batch]) {
            ids[count] = id;
            count += phase != kCollide || rules.collides(id) ? 1 : 0;
        }
        const std::span running(ids.data(), count);
        if (mode_ == Mode::Singly) {
            std::for_each(running.begin(), running.end(),
                          [&](int id) { run_singly(phase, rules, id); });
        } else if (count > 0) {
            run_as_batch(
                phase, rules, running,
                batch_registers_[thread * model_.programs().size() + rules.program_of(ids[0])]);
        }
        if (phase != kCollide) {
            std::for_each(running.begin(), running.end(), [&](int id) { rules.mirror(id); });
        }
    });
}

void Stepper::run_singly(Phase phase, Rules& rules, int id) {
    const Code& code = model_.programs()[rules.program_of(id)];
    const Rules::Given given = rules.prepare(phase, id);
    int32_t* row = rules.row_of(id);
    single_registers_ = code.registers;
    std::copy_n(given.values, kGivenCount, &single_registers_[kId]);
    for (const auto& [at, column] : code.state) {
        single_registers_[at] = row[column];
    }
    const Watcher watcher = [this, &code](int show, std::span<const int32_t> registers) {
        audience_(code, code.shows[show], registers);
    };
    run_single(code.routines[phase].block, single_registers_, reach_, given.first, given.end,
               audience_ ? watcher : Watcher());
    for (const auto& [at, column] : code.routines[phase].stores) {
        row[column] = single_registers_[at];
    }
}

[[gnu::flatten]] void Stepper::run_as_batch(Phase phase, Rules& rules, std::span<const int> ids,
                                            std::vector<Lanes>& registers) {
    const Routine& routine = model_.programs()[rules.program_of(ids[0])].routines[phase];
    Lanes first;
    Lanes end;
    for (size_t lane = 0; lane < ids.size(); ++lane) {
        const int32_t* ahead =
            rules.row_of(ids[std::min(lane + kPrefetchDistance, ids.size() - 1)]);
        __builtin_prefetch(ahead + rules.brain.width / 2);
        __builtin_prefetch(ahead + rules.brain.width - 1);
        const Rules::Given given = rules.prepare(phase, ids[lane]);
        for (int index = 0; index < kGivenCount; ++index) {
            registers[kId + index][lane] = given.values[index];
        }
        first[lane] = given.first;
        end[lane] = given.end;
        const int32_t* row = rules.row_of(ids[lane]);
        for (const auto& [at, column] : routine.loads) {
            registers[at][lane] = row[column];
        }
    }
    for (Lanes* indices : {&first, &end, &registers[kEmitter]}) {
        std::fill(indices->begin() + std::ssize(ids), indices->end(), indices->front());
    }
    run_batch(routine.block, {registers.data(), static_cast<int>(ids.size()), first, end}, reach_);
    for (size_t lane = 0; lane < ids.size(); ++lane) {
        int32_t* row = rules.row_of(ids[lane]);
        for (const auto& [at, column] : routine.stores) {
            row[column] = registers[at][lane];
        }
    }
}

}  // namespace throng::brain
