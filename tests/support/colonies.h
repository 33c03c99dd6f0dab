// Running a colony, and looking into it.
#pragma once

#include "sim/colony/colony_state.h"
#include "sim/crowd/snapshot.h"
#include "support/crowds.h"

namespace throng {

class Colony {
public:
    explicit Colony(const Flock& flock) : crowd_(*make_crowd(flock, {})) { run(0); }
    /// `toml` lacks only the model.
    explicit Colony(const std::string& toml, const std::filesystem::path& folder = {})
        : Colony(checked(flock_from("model = 'ants'\n" + toml, folder))) {}

    Colony& run(int steps, std::span<const Stimulus> stimuli = {}) {
        for (int step = 0; step < steps; ++step) {
            EXPECT_TRUE(succeeds(crowd_->step(stimuli)));
        }
        now_ = *state_of(*crowd_);
        return *this;
    }

    const Flock& flock() const { return crowd_->flock(); }
    const std::vector<Agent>& agents() const { return now_.agents; }
    ColonyState state() const { return {flock(), now_.memory}; }
    FoodTotals food() const { return state().food(now_.agents); }

    std::vector<AntPose> ants() const {
        std::vector<AntPose> poses;
        poses.reserve(now_.agents.size());
        for (const Agent& agent : now_.agents) {
            poses.push_back(state().pose_of(agent));
        }
        return poses;
    }

    /// Of `measure(pose)`, which may be a truth.
    template <typename Measure>
    double mean(Measure measure) const {
        double sum = 0;
        for (const AntPose& ant : ants()) {
            sum += static_cast<double>(measure(ant));
        }
        return sum / static_cast<double>(now_.agents.size());
    }

private:
    static Flock checked(const Result<Flock>& flock) {
        EXPECT_TRUE(succeeds(flock));
        return *flock;
    }

    std::unique_ptr<Crowd> crowd_;
    CrowdSnapshot now_;
};

/// Seen from above.
inline float distance_to(const AntPose& ant, float x, float y) {
    return std::hypot(ant.foot[0] - x, ant.foot[1] - y);
}

}  // namespace throng
