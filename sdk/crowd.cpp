#include "throng/crowd.h"

#include <algorithm>
#include <cmath>

#include "shared/log.h"
#include "sim/crowd/backend_choice.h"
#include "sim/crowd/rules/pass_layouts.h"
#include "sim/crowd/snapshot.h"
#include "sim/scene/loaded_scene.h"

namespace throng::crowd {
namespace {

constexpr float kLargestValue = 30000;
constexpr int kMostThreads = 256;

static_assert(kMaxStimuli == 64, "the public header says so");

Result<throng::Stimulus> in_fixed_point(const Stimulus& given) {
    const std::array values{given.position[0], given.position[1], given.position[2], given.radius,
                            given.pull,        given.core,        given.contact};
    std::array<Fixed, values.size()> fixed;
    for (size_t i = 0; i < values.size(); ++i) {
        if (!(std::abs(values[i]) <= kLargestValue)) {
            return bad_input("a stimulus has the value {}, which is not within ±{}", values[i],
                             kLargestValue);
        }
        fixed[i] = Fixed::from_raw(std::llround(double{values[i]} * Fixed::kOne));
    }
    return throng::Stimulus{{fixed[0], fixed[1], fixed[2]}, fixed[3], fixed[4], fixed[5], fixed[6]};
}

Vector scaled(int x, int y, int z, double factor) {
    return {static_cast<float>(x * factor), static_cast<float>(y * factor),
            static_cast<float>(z * factor)};
}

class SceneCrowd final : public Crowd {
public:
    SceneCrowd(Scene scene, std::unique_ptr<throng::Crowd> crowd)
        : scene_(std::move(scene)), crowd_(std::move(crowd)) {}

    Result<void> step(std::span<const Stimulus> stimuli) override;
    std::span<const uint32_t> contacts() const override { return contacts_; }
    Result<void> read(std::vector<Agent>& agents) override;
    Result<uint64_t> hash() override { return crowd_->hash(); }

    Result<std::string> save() override {
        auto state = state_of(*crowd_);
        THRONG_TRY(state);
        return std::string(string_of(compress_snapshot(std::move(*state))));
    }
    Result<void> restore(std::string_view snapshot) override {
        const auto state = decompress_snapshot(crowd_->flock(), bytes_of(snapshot));
        THRONG_TRY(state);
        return crowd_->restore(state->steps, state->agents, state->memory);
    }

    uint32_t steps() const override { return crowd_->steps(); }
    int steps_per_second() const override { return scene_.flock.steps_per_second; }
    Vector world_size() const override {
        const FlockParams& params = crowd_->flock().params();
        return scaled(params.size_x, params.size_y, crowd_->flock().flat() ? 0 : params.size_z,
                      crowd_->flock().metres_per_unit());
    }
    Backend backend() const override { return static_cast<Backend>(crowd_->backend()); }

private:
    Result<void> append(throng::Crowd& part, std::vector<Agent>& agents);

    Scene scene_;
    std::unique_ptr<throng::Crowd> crowd_;
    std::vector<throng::Stimulus> stimuli_;
    std::vector<uint32_t> contacts_;
    std::vector<throng::Agent> unsorted_;
};

Result<void> SceneCrowd::step(std::span<const Stimulus> stimuli) {
    scene_.stimuli_at(crowd_->steps(), stimuli_);
    const size_t own = stimuli_.size();
    if (own + stimuli.size() > kMaxStimuli) {
        return bad_input("there is room for {} stimuli, not {}", kMaxStimuli - own, stimuli.size());
    }
    for (const Stimulus& given : stimuli) {
        const auto stimulus = in_fixed_point(given);
        THRONG_TRY(stimulus);
        stimuli_.push_back(*stimulus);
    }
    THRONG_TRY(crowd_->step(stimuli_));
    const auto counted = crowd_->contacts().subspan(own);
    contacts_.assign(counted.begin(), counted.end());
    return {};
}

Result<void> SceneCrowd::read(std::vector<Agent>& agents) {
    agents.clear();
    THRONG_TRY(append(*crowd_, agents));
    return crowd_->companion() != nullptr ? append(*crowd_->companion(), agents) : Result<void>();
}

Result<void> SceneCrowd::append(throng::Crowd& part, std::vector<Agent>& agents) {
    THRONG_TRY(part.read(unsorted_));
    const bool is_field = static_cast<bool>(part.flock().scene().field);
    const double length = part.flock().metres_per_unit();
    const double speed =
        length * steps_per_second() * (is_field ? (1 << kSightShift) / kFullFlow : 1);
    const size_t first = agents.size();
    agents.resize(first + unsorted_.size());
    for (const throng::Agent& agent : unsorted_) {
        agents[first + agent.id] = {scaled(agent.x, agent.y, agent.z, length),
                                    scaled(agent.vx, agent.vy, agent.vz, speed),
                                    is_field ? 0 : agent.spare >> kKindShift};
    }
    return {};
}

}  // namespace

Result<std::unique_ptr<Crowd>> Crowd::open(const std::string& scene, const Options& options) {
    if (options.agents && (*options.agents < 0 || *options.agents > kMaxAgents)) {
        return bad_input("a crowd has 0 to {} agents, not {}", kMaxAgents, *options.agents);
    }
    if (options.threads < 1 || options.threads > kMostThreads) {
        return bad_input("a crowd runs on 1 to {} threads, not {}", kMostThreads, options.threads);
    }
    auto found = Scene::find(scene, {options.agents, options.seed});
    THRONG_TRY(found);
    for (const std::string& warning : found->warnings) {
        log::warning("{}", warning);
    }
    auto loaded = load_scene(std::move(*found), scene);
    THRONG_TRY(loaded);
    const auto backend = choose_backend(
        {options.backend == Backend::Auto ? "auto"
                                          : name_of(static_cast<throng::Backend>(options.backend)),
         options.threads});
    THRONG_TRY(backend);
    auto crowd = make_crowd(loaded->flock, *backend);
    THRONG_TRY(crowd);
    return std::make_unique<SceneCrowd>(std::move(loaded->scene), std::move(*crowd));
}

}  // namespace throng::crowd
