// Running brains from text, and looking into them.
#pragma once

#include "sim/brain/brain_model.h"
#include "sim/scene/fl/fl_reader.h"
#include "support/crowds.h"

namespace throng {

using Files = std::vector<std::pair<std::string, std::string>>;
using Values = std::vector<double>;

inline const std::string kOneBin = "WorldBBox 0 0 0 80 80 80 1 1 1 64\n";

/// An AgentEmitter's line.
inline std::string emitter(int agents, const std::string& brain = "a.bs", bool scattered = false) {
    return fmt::format("AgentEmitter 1 2 3 {} 0.5 0.6 0.7 0.25 7 {:d} {}\n", agents, scattered,
                       brain);
}

inline Result<Scene> fl_scene(const std::string& scene, Files files) {
    files.insert(files.begin(), {"scene.fl", scene});
    const ScenePack pack{files};
    return fl::read_scene("scene.fl", fl::SceneFiles::in_pack(pack), {});
}

inline Result<Flock> fl_flock(const std::string& scene, const Files& files) {
    const auto read = fl_scene(scene, files);
    THRONG_TRY(read);
    return Flock::compile(read->flock);
}

class Brains {
public:
    explicit Brains(const Result<Flock>& flock) {
        EXPECT_TRUE(succeeds(flock));
        crowd_ = *make_crowd(*flock, {});
        run(0);
    }
    explicit Brains(const std::string& brain, const std::string& scene = kOneBin + emitter(1))
        : Brains(fl_flock(scene, {{"a.bs", brain}})) {}

    Brains& run(int steps) {
        for (int step = 0; step < steps; ++step) {
            EXPECT_TRUE(succeeds(crowd_->step()));
        }
        now_ = *state_of(*crowd_);
        return *this;
    }

    Crowd& crowd() const { return *crowd_; }
    const brain::BrainModel& model() const { return *brain::brains_of(crowd_->flock()); }

    /// A Vector's w is left out.
    Values values(const std::string& name, int id = 0) const {
        const Agent& agent = now_.agents.at(id);
        const size_t variable =
            model().world().emitters[agent.spare >> kKindShift].script->find_variable(name).value();
        const std::vector<int32_t> parts = model().value_of(now_.memory, agent, variable);
        return reals(std::span(parts).first(std::min<size_t>(parts.size(), 3)));
    }
    double value(const std::string& name, int id = 0) const { return values(name, id).at(0); }
    Values position(int id = 0) const {
        return reals(std::span(now_.memory).subspan(size_t{1} * id * model().params().width, 3));
    }

private:
    static Values reals(std::span<const int32_t> numbers) {
        Values all(numbers.begin(), numbers.end());
        std::for_each(all.begin(), all.end(), [](double& number) { number /= brain::kOne; });
        return all;
    }

    std::unique_ptr<Crowd> crowd_;
    CrowdSnapshot now_;
};

inline testing::AssertionResult near(const Values& values, const Values& expected,
                                     double tolerance = 1e-3) {
    const bool close = std::equal(values.begin(), values.end(), expected.begin(), expected.end(),
                                  [=](double a, double b) { return std::abs(a - b) <= tolerance; });
    return close ? testing::AssertionSuccess()
                 : testing::AssertionFailure() << testing::PrintToString(values) << " is not "
                                               << testing::PrintToString(expected);
}

}  // namespace throng
