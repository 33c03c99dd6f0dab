#include "sim/crowd/flock_scene.h"

#include "sim/brain/brain_model.h"
#include "sim/colony/colony_model.h"
#include "sim/crowd/models/crowd_model.h"
#include "sim/crowd/rules/scalar_rules.h"

namespace throng {
namespace {

constexpr int64_t kSight = 1 << kSightShift;
constexpr int64_t kMaxSide = 4096 * kSight;
constexpr int64_t kMaxCells = 1 << 24;

int cells_along(int size, int shift) {
    return ((size - 1) >> shift) + 1;
}

int square(int64_t value) {
    return static_cast<int>(value * value);
}

}  // namespace

Result<Flock> Flock::compile(const FlockScene& scene) {
    if (scene.agents < 0 || scene.agents > kMaxAgents) {
        return bad_input("a flock has 0 to {} agents, not {}", kMaxAgents, scene.agents);
    }
    if (scene.sight <= 0 || scene.steps_per_second < 1 || scene.steps_per_second > 1000) {
        return bad_input("a flock needs a sight above zero, and 1 to 1000 steps a second");
    }
    Flock flock(scene);
    flock.params_.agents = scene.agents;
    flock.params_.seed = static_cast<int>(scene.seed ^ scene.seed >> 32);
    THRONG_TRY(flock.lay_out_world());
    THRONG_TRY(flock.set_behaviour());
    THRONG_TRY(flock.choose_model());
    if (scene.companion) {
        THRONG_ASSERT(!scene.companion->companion);
        auto companion = compile(*scene.companion);
        THRONG_TRY(companion);
        flock.companion_ = std::make_shared<const Flock>(std::move(*companion));
    }
    return flock;
}

Result<void> Flock::choose_model() {
    const bool plain = scene_.species.empty() && scene_.neighbours == NeighbourSearch::Grid;
    const bool on_maps = scene_.field || scene_.machines;
    const bool flocks = !on_maps && !scene_.colony && !scene_.brains;
    const int64_t cells = int64_t{cells_along(params_.size_x, kSightShift)} * params_.rows;
    if (!flocks && !plain) {
        return bad_input("only flocks have species and a search for neighbours");
    }
    if (on_maps && (!flat() || cells > kMaxAgents)) {
        return bad_input(
            "this model needs a flat world of at most {} cells; shrink it or widen the cells",
            kMaxAgents);
    }
    if (plain && flocks) {
        return {};
    }
    params_.agents = scene_.field ? static_cast<int>(cells) : params_.agents;
    auto model = scene_.field      ? make_field_model(*this)
                 : scene_.machines ? make_machine_model(*this)
                 : scene_.colony   ? ColonyModel::make(*this)
                 : scene_.brains   ? brain::BrainModel::make(*this)
                                   : make_herd_model(*this);
    THRONG_TRY(model);
    model_ = std::move(*model);
    return {};
}

Result<void> Flock::lay_out_world() {
    const int64_t x = length(scene_.size.x);
    const int64_t y = length(scene_.size.y);
    const int64_t z = scene_.size.z == 0 ? 1 : length(scene_.size.z);
    if (std::min({x, y, z}) < 1 || std::max({x, y, z}) > kMaxSide) {
        return bad_input("each side of the world must be above zero and at most {} times the sight",
                         kMaxSide / kSight);
    }
    FlockParams& p = params_;
    p.size_x = static_cast<int>(x);
    p.size_y = static_cast<int>(y);
    p.size_z = static_cast<int>(z);
    p.columns = cells_along(p.size_x, kColumnShift);
    p.rows = cells_along(p.size_y, kSightShift);
    p.layers = cells_along(p.size_z, kSightShift);
    p.margin = static_cast<int>(std::min({kSight, x / 4, y / 4}));
    p.margin_z = static_cast<int>(std::min(kSight, z / 4));
    if (!scene_.colony && !scene_.brains && int64_t{p.columns} * p.rows * p.layers > kMaxCells) {
        return bad_input("the world needs more than {} cells; shrink it or widen the sight",
                         kMaxCells);
    }
    return {};
}

Result<void> Flock::set_behaviour() {
    const FlockScene& s = scene_;
    if (s.min_speed < 0 || s.min_speed > s.cruise_speed || s.cruise_speed > s.max_speed ||
        speed(s.max_speed) > kMaxComponent) {
        return bad_input(
            "min_speed, cruise_speed and max_speed are {:.4g}, {:.4g} and {:.4g}; they must rise, "
            "and stay under {:.4g} m/s",
            s.min_speed.to_double(), s.cruise_speed.to_double(), s.max_speed.to_double(),
            s.speed_limit());
    }
    if (std::min(s.personal_space, s.contact_range) < s.sight / 16 ||
        std::max(s.personal_space, s.contact_range) > s.sight || s.view_cosine < -1 ||
        s.view_cosine > 1) {
        return bad_input(
            "personal space and contact range must lie between a 16th of the sight and "
            "the sight, and the view's cosine between -1 and 1");
    }
    for (const Fixed weight :
         {s.separation, s.alignment, s.cohesion, s.wall_avoidance, s.wander, s.max_acceleration}) {
        if (weight < 0 || force(weight) > kMaxWeight) {
            return bad_input("accelerations must lie between 0 and {:.4g} m/s^2",
                             s.acceleration_limit());
        }
    }
    FlockParams& p = params_;
    const int64_t personal = length(s.personal_space) >> kLatticeShift;
    p.view_threshold = view_threshold_of(s.view_cosine);
    p.contact_squared = square(length(s.contact_range) >> kLatticeShift);
    p.personal_squared = square(personal);
    // d * (personal^2 - d^2) / 64 peaks at personal^3 / 166.
    p.separation = static_cast<int>(std::min<int64_t>(
        force(s.separation) * 4096 * 166 / (personal * personal * personal), kMaxSeparation));
    p.alignment = static_cast<int>(force(s.alignment));
    p.cohesion = static_cast<int>(force(s.cohesion));
    p.wall = static_cast<int>(force(s.wall_avoidance));
    p.wander = static_cast<int>(force(s.wander));
    p.wander_z = flat() ? 0 : p.wander;
    p.max_force = std::max(static_cast<int>(force(s.max_acceleration) >> kForceShift), 1);
    p.min_speed = static_cast<int>(speed(s.min_speed));
    p.cruise_speed = static_cast<int>(speed(s.cruise_speed));
    p.max_speed = static_cast<int>(speed(s.max_speed));
    return {};
}

std::vector<Agent> Flock::initial_agents() const {
    ScalarRules rules = rules_between_steps(params_);
    std::vector<Agent> agents(params_.agents);
    for (int id = 0; id < params_.agents; ++id) {
        // Steps draw with numbers from zero up.
        const auto place = [&](int draw, int size) {
            return static_cast<int>(
                uint64_t{static_cast<uint32_t>(rules.random_bits(id, draw))} * size >> 32);
        };
        ScalarRules::Vec direction = rules.random_direction(rules.random_bits(id, -4));
        direction.z = flat() ? 0 : direction.z;
        agents[id] = rules.agent_of(
            id, {{place(-1, params_.size_x), place(-2, params_.size_y), place(-3, params_.size_z)},
                 rules.scaled(rules.heading_of(direction), params_.cruise_speed, 7)});
    }
    if (model_) {
        model_->start(agents);
    }
    return agents;
}

bool Flock::is_state(std::span<const Agent> agents) const {
    std::vector<bool> seen(params_.agents);
    const auto below = [](int value, int bound) { return value >= 0 && value < bound; };
    const auto slow = [](int value) { return value >= -kMaxComponent && value <= kMaxComponent; };
    for (const Agent& agent : agents) {
        if (!below(agent.id, params_.agents) || seen[agent.id] || !below(agent.x, params_.size_x) ||
            !below(agent.y, params_.size_y) || !below(agent.z, params_.size_z) || !slow(agent.vx) ||
            !slow(agent.vy) || !slow(agent.vz) || (flat() && agent.vz != 0) ||
            (!model_ && agent.spare != 0)) {
            return false;
        }
        seen[agent.id] = true;
    }
    return agents.size() == seen.size() && (!model_ || model_->is_state(agents));
}

void Flock::pack(uint32_t step, std::span<const Stimulus> stimuli, StepInput& input) const {
    const auto units = [this](Fixed metres, int64_t low, int64_t high) {
        return static_cast<int>(std::clamp(length(metres), low, high));
    };
    input.step = static_cast<int>(step & INT32_MAX);
    input.stimulus_count = static_cast<int>(std::min<size_t>(stimuli.size(), kMaxStimuli));
    for (int i = 0; i < input.stimulus_count; ++i) {
        const Stimulus& stimulus = stimuli[i];
        const int radius = units(stimulus.radius, 512, kMaxSide);
        int shift = 0;
        while (radius >> shift >= 1024) {
            ++shift;
        }
        const int64_t pull = std::clamp(force(stimulus.pull), -kMaxWeight, kMaxWeight);
        input.stimuli[i] = {
            .x = units(stimulus.position.x, -kMaxSide, 2 * kMaxSide),
            .y = units(stimulus.position.y, -kMaxSide, 2 * kMaxSide),
            .z = flat() ? 0 : units(stimulus.position.z, -kMaxSide, 2 * kMaxSide),
            .shift = shift,
            .radius = radius >> shift,
            .core_squared = square(units(stimulus.core, 0, radius) >> shift),
            .contact_squared = square(units(stimulus.contact, 0, radius) >> shift),
            .pull = static_cast<int>(pull * 1024 / (radius >> shift)),
        };
    }
}

int64_t Flock::length(Fixed metres) const {
    return metres.raw() * kSight / scene_.sight.raw();
}

int64_t Flock::speed(Fixed metres_per_second) const {
    return length(metres_per_second) / scene_.steps_per_second;
}

int64_t Flock::force(Fixed acceleration) const {
    return speed(acceleration) * (1 << kForceShift) / scene_.steps_per_second;
}

double FlockScene::speed_limit() const {
    return kMaxComponent * sight.to_double() / kSight * steps_per_second;
}

double FlockScene::acceleration_limit() const {
    return (kMaxWeight >> kForceShift) * sight.to_double() / kSight * square(steps_per_second);
}

size_t Flock::bytes_needed() const {
    const size_t agents = params_.agents;
    const size_t numbers =
        model_ ? model_->plan().work_size + model_->plan().cells_size + model_->plan().table.size()
               : 5 * agents + cell_count(params_);
    return 2 * agents * sizeof(Agent) + numbers * sizeof(int32_t) +
           (companion_ ? companion_->bytes_needed() : 0);
}

int view_threshold_of(Fixed view_cosine) {
    const Fixed signed_square = view_cosine * std::max(view_cosine, -view_cosine);
    // Rounding must not hide what is straight behind from an agent that sees all round.
    return view_cosine == -1 ? INT16_MIN : signed_square.scaled(square(kHeadingLength));
}

const std::vector<std::string>& neighbour_search_names() {
    static const std::vector<std::string> names{"grid", "matrix", "occlusion"};
    return names;
}

void FlockScene::scale_to_sight() {
    const FlockScene usual;
    const auto scale = [&](Fixed& value, int per_second) {
        int64_t raw = int64_t{value.raw()} * sight.raw() / usual.sight.raw();
        for (int power = 0; power < per_second; ++power) {
            raw = raw * std::min(steps_per_second, usual.steps_per_second) / usual.steps_per_second;
        }
        value = Fixed::from_raw(raw);
    };
    for (Fixed* length : {&personal_space, &contact_range}) {
        scale(*length, 0);
    }
    for (Fixed* speed : {&min_speed, &cruise_speed, &max_speed}) {
        scale(*speed, 1);
    }
    for (Fixed* force :
         {&separation, &alignment, &cohesion, &wall_avoidance, &wander, &max_acceleration}) {
        scale(*force, 2);
    }
}

FlockScene open_flock(int dimensions, int agents, uint64_t seed) {
    // In millimetres: what 20 neighbours within 2 m leave to each agent.
    const int64_t room = dimensions == 2 ? 628319 : 1675516082;
    const int64_t side = integer_root(std::clamp(agents, 32, kMaxAgents) * room, dimensions);
    // Agents near a wall have fewer neighbours, which a slightly smaller world makes up for.
    const Fixed metres = Fixed::ratio(side - 800, 1000);
    return {.agents = agents,
            .seed = seed,
            .size = {metres, metres, dimensions == 2 ? 0 : metres},
            .personal_space = dimensions == 2 ? 1 : Fixed::ratio(8, 5)};
}

}  // namespace throng
