// Compiles a ColonyScene into the tables and passes of rules/colony.glsl.
#pragma once

#include "sim/colony/colony_scene.h"
#include "sim/crowd/models/crowd_model.h"
#include "sim/terrain/ground_finder.h"

namespace throng {

class ColonyModel final : public CrowdModel {
public:
    static ModelResult make(const Flock& flock);

    const ColonyScene& scene() const { return *scene_; }
    const ColonyParams& params() const { return params_; }
    const Terrain& terrain() const { return terrain_; }

    void start(std::vector<Agent>& agents) const override { agents = first_agents_; }
    bool is_state(std::span<const Agent> agents) const override;
    std::vector<int32_t> first_memory() const override;
    bool is_memory(std::span<const int32_t> memory) const override;

private:
    explicit ColonyModel(const Flock& flock);

    Result<void> set_habits(const Flock& flock);
    void set_trails(const Flock& flock);
    void add_machine();
    void add_behaviours(const Flock& flock);
    Result<void> place_on_ground(const Flock& flock);
    void hatch(const Flock& flock, GroundFinder& ground, size_t nest,
               const GroundFinder::Walker& entrance);
    Result<void> add_foods();
    Result<void> add_guide(const Flock& flock, size_t number);
    Result<void> lay_out_passes();

    std::shared_ptr<const ColonyScene> scene_;
    KindRanges nests_;
    ColonyParams params_{};
    Terrain terrain_;
    std::vector<std::vector<Point>> guide_points_;  ///< In marks.
    std::vector<Agent> first_agents_;
    std::vector<int32_t> first_ants_;
};

/// Null for any other crowd.
inline const ColonyModel* colony_of(const Flock& flock) {
    return dynamic_cast<const ColonyModel*>(flock.model());
}

}  // namespace throng
