#include "sim/brain/brain_model.h"

#include <cstddef>
#include <cstring>

#include "sim/brain/code/shader.h"
#include "sim/brain/language/compiler.h"
#include "sim/brain/run/stepper.h"

namespace throng::brain {
namespace {

constexpr int64_t kMaxNumbers = 1 << 29;

static_assert(kMaxSceneCodeSize >= kMaxCodeSize && kGivenCount == kPosition - kId);
static_assert(kSight * kOne >> kUnitsShift == 1 << kSightShift && kCollide == 1 && kUpdate == 2);

template <typename Test>
bool has_instruction(const Routine& routine, Test test) {
    bool found = false;
    for_each_instruction(routine.block,
                         [&](const Instruction& one) { found = found || test(one); });
    return found;
}

bool has_op(const Code& code, Op op) {
    return has_instruction(code.routines[kCollide],
                           [op](const Instruction& one) { return one.op == op; });
}

int chunks_of(int agents) {
    return (agents + kAgentsInChunk - 1) / kAgentsInChunk;
}

}  // namespace

void fill_in(World world, FlockScene& flock) {
    const auto side = [&](int axis) { return Fixed::from_raw(world.high[axis] - world.low[axis]); };
    world.origin = {world.low[0], world.low[1], world.high[2]};
    flock.size = {side(0), side(2), side(1)};
    flock.sight = kSight;
    flock.scale_to_sight();
    flock.agents = 0;
    for (const Emitter& emitter : world.emitters) {
        flock.agents += emitter.agents;
    }
    flock.brains = std::make_shared<const World>(std::move(world));
}

BrainModel::BrainModel(const Flock& flock)
    : world_(flock.scene().brains), flock_params_(flock.params()) {
    plan_.family = ModelFamily::Brain;
    plan_.table.resize(sizeof params_ / sizeof(int32_t));
    params_.bin_size = world_->bin_size;
    params_.path_step = world_->path_step;
    params_.emitter_list = offsetof(BrainParams, emitters) / sizeof(int);
    params_.emitter_size = sizeof(BrainEmitter) / sizeof(int);
    for (int axis = 0; axis < 3; ++axis) {
        params_.bins[axis] = world_->bins[axis];
        params_.low[axis] = world_->low[axis];
        params_.cell[axis] =
            std::max(((world_->high[axis] - world_->low[axis]) >> 4) / world_->bins[axis], 1);
        params_.origin[axis] = world_->origin[axis];
    }
}

ModelResult BrainModel::make(const Flock& flock) {
    const std::shared_ptr<BrainModel> model(new BrainModel(flock));
    THRONG_TRY(model->compile_brains(flock.scene().steps_per_second));
    THRONG_TRY(model->lay_out_work());
    model->lay_out_passes();
    std::memcpy(model->plan_.table.data(), &model->params_, sizeof model->params_);
    return model;
}

Result<void> BrainModel::compile_brains(int steps_per_second) {
    const auto setting = Setting::of(*world_, steps_per_second, plan_.table);
    THRONG_TRY(setting);
    std::vector<const Script*> compiled;
    int64_t size = 0;
    for (const Emitter& emitter : world_->emitters) {
        const auto program =
            std::find(compiled.begin(), compiled.end(), emitter.script.get()) - compiled.begin();
        if (program == std::ssize(compiled)) {
            auto code = Compiler::compile(*emitter.script, *setting);
            THRONG_TRY(code);
            if ((size += code->size) > kMaxSceneCodeSize) {
                return bad_input(
                    "its brains have over {} operations together; use fewer or shorter ones",
                    kMaxSceneCodeSize);
            }
            compiled.push_back(emitter.script.get());
            programs_.push_back(std::move(*code));
        }
        add_emitter(emitter, static_cast<int>(program), steps_per_second);
    }
    const auto reads_centroid = [](const Instruction& one) {
        return one.a >= kCentroid && one.a < kStimulus;
    };
    params_.width = kFixedColumns + setting->shared_width;
    for (const Code& code : programs_) {
        params_.width = std::max(params_.width,
                                 *std::max_element(code.columns.begin(), code.columns.end()) + 1);
        params_.seen_width =
            has_op(code, Op::Visit) ? kSeenShared + setting->shared_width : params_.seen_width;
        params_.offer_width = has_op(code, Op::Post) ? setting->shared_width : params_.offer_width;
        needs_mean_.push_back(std::any_of(
            code.routines.begin(), code.routines.end(),
            [&](const Routine& routine) { return has_instruction(routine, reads_centroid); }));
    }
    return {};
}

void BrainModel::add_emitter(const Emitter& emitter, int program, int steps_per_second) {
    const int first =
        params_.emitter_count == 0 ? 0 : params_.emitters[params_.emitter_count - 1].end;
    BrainEmitter& record = params_.emitters[params_.emitter_count++];
    record = {first, first + emitter.agents, program, emitter.species, emitter.radius};
    std::copy_n(emitter.size.begin(), 3, record.size);
    std::copy_n(emitter.locked.value_or(emitter.place).begin(), 3, record.locked);
    record.has_path = emitter.path ? 1 : 0;
    for (size_t index = 0; emitter.path && index < std::size(record.path); ++index) {
        record.path[index] = (*emitter.path)[index / 3][index % 3];
    }
    std::vector<Emitter::Goal> goals = emitter.goals;
    std::stable_sort(goals.begin(), goals.end(),
                     [](const auto& a, const auto& b) { return a.seconds < b.seconds; });
    record.goals = static_cast<int>(plan_.table.size());
    record.goal_count = static_cast<int>(goals.size());
    for (const auto& [place, seconds] : goals) {
        plan_.table.insert(plan_.table.end(),
                           {place[0], place[1], place[2], multiply(seconds, steps_per_second)});
    }
}

Result<void> BrainModel::lay_out_work() {
    const int64_t agents = flock_params_.agents;
    int64_t cost = 0;
    for (int emitter = 0; emitter < params_.emitter_count; ++emitter) {
        const auto& routines = program_of(emitter).routines;
        cost += world_->emitters[emitter].agents *
                std::max({routines[kInit].cost, routines[kDraw].cost,
                          routines[kCollide].cost + routines[kUpdate].cost});
    }
    if (cost > world_->most_cost) {
        return bad_input(
            "a step could take {} million operations, and the limit is {} million; use fewer "
            "agents, fewer rounds or a smaller bin size",
            cost / 1000000, world_->most_cost / 1000000);
    }
    const int64_t sorted = visits() ? agents : 0;
    const int64_t bins =
        visits() ? int64_t{params_.bins[0]} * params_.bins[1] * params_.bins[2] : 0;
    int64_t end = agents * params_.width;
    plan_.memory_size = end;
    for (const auto& [place, size] : {std::pair(&params_.offers, agents * params_.offer_width),
                                      {&params_.seen, agents * params_.seen_width},
                                      {&params_.slots, sorted},
                                      {&orders_, 2 * sorted},
                                      {&params_.starts, bins},
                                      {&params_.ends, bins},
                                      {&params_.sums, kMaxEmitters * kSumsOfEmitter},
                                      {&params_.centroids, kMaxEmitters * 3}}) {
        *place = static_cast<int>(std::exchange(end, end + size));
    }
    plan_.work_size = end;
    const int64_t most = std::min(kMaxNumbers, world_->most_cost / 16);
    if (end > most) {
        return bad_input(
            "the agents' variables need {} MiB, and the limit is {}; use fewer of either",
            end * 4 >> 20, most * 4 >> 20);
    }
    return {};
}

void BrainModel::lay_out_passes() {
    const int agents = flock_params_.agents;
    std::vector<Pass>& passes = plan_.passes;
    if (visits()) {
        plan_.cells_size = std::max(chunks_of(agents) << kDigitBits, 1);
        int from = -1;
        for (int shift = 0; (params_.ends - params_.starts - 1) >> shift > 0; shift += kDigitBits) {
            const int to = from == orders_ ? orders_ + agents : orders_;
            passes.insert(passes.end(), {{kClearCells},
                                         {kBrainCount, chunks_of(agents), from, to, shift},
                                         {kSumCells},
                                         {kBrainMove, chunks_of(agents), from, to, shift}});
            from = to;
        }
        passes.push_back({kBrainSlots, agents, from});
    }
    for (int emitter = 0; emitter < params_.emitter_count; ++emitter) {
        if (needs_mean(emitter)) {
            passes.push_back({kBrainSum, chunks_of(world_->emitters[emitter].agents), emitter});
        }
    }
    passes.push_back({kBrainCentroid, params_.emitter_count});
    for (const int kernel : {kBrainCollide, kBrainUpdate}) {
        for (int emitter = 0; emitter < params_.emitter_count; ++emitter) {
            if (kernel == kBrainUpdate || !program_of(emitter).routines[kCollide].block.empty()) {
                passes.push_back(
                    {kernel, world_->emitters[emitter].agents, emitter, visits() ? 1 : 0});
            }
        }
    }
}

void BrainModel::run_init() const {
    std::call_once(initialised_, [this] {
        Stepper stepper(*this, Stepper::Mode::Batches, 1);
        stepper.begin();
        first_agents_ = stepper.agents();
        first_memory_.assign(stepper.memory().begin(), stepper.memory().end());
    });
}

void BrainModel::start(std::vector<Agent>& agents) const {
    run_init();
    agents = first_agents_;
}

std::vector<int32_t> BrainModel::first_memory() const {
    run_init();
    return first_memory_;
}

bool BrainModel::is_state(std::span<const Agent> agents) const {
    return std::all_of(agents.begin(), agents.end(), [this](const Agent& agent) {
        const int emitter = agent.spare >> kKindShift;
        return emitter >= 0 && emitter < params_.emitter_count &&
               agent.id >= params_.emitters[emitter].first &&
               agent.id < params_.emitters[emitter].end &&
               (agent.spare & kBinMask) < params_.bins[0] * params_.bins[1] * params_.bins[2];
    });
}

Result<std::vector<uint32_t>> BrainModel::shader() const {
    return compile_compute_shader(glsl_of(programs_));
}

std::vector<int32_t> BrainModel::value_of(std::span<const int32_t> memory, const Agent& agent,
                                          size_t variable) const {
    const int emitter = agent.spare >> kKindShift;
    const Code& code = program_of(emitter);
    std::vector<int32_t> value(world_->emitters[emitter].script->variables[variable].size());
    for (size_t part = 0; part < value.size(); ++part) {
        const size_t at = Script::register_of(variable) + part;
        value[part] = code.columns[at] < 0
                          ? code.registers[at]
                          : memory[size_t{1} * agent.id * params_.width + code.columns[at]];
    }
    return value;
}

}  // namespace throng::brain
