// Brings the crowd's latest state from its worker to the window's thread. A crowd on the GPU hands
// over its own buffers; one on the CPU hands over copies.
#pragma once

#include <chrono>
#include <mutex>

#include "client/desktop/render/mirror.h"
#include "sim/brain/draw/drawer.h"

namespace throng {

/// Any of them may be null.
struct Surroundings {
    std::shared_ptr<const Scenery> terrain;
    std::shared_ptr<const Scenery> sites;
    std::shared_ptr<const Scenery> trails;
    std::shared_ptr<const Scenery> soft;
};

struct AntFrame {
    int count = 0;
    Numbers agents;
    Numbers memory;
    float metres_per_unit = 0;
    float length = 0;  ///< Of the usual ant.
};

struct CrowdFrame {
    int agents = 0;         ///< Of all kinds.
    int birds = 0;          ///< Or the cells of a density field.
    int field_columns = 0;  ///< Zero unless it is such a field.
    Numbers bird_agents;
    float metres_per_unit = 0;
    AntFrame ants;
    brain::Drawing drawing;
    Surroundings surroundings;
    float step_seconds = 1;
    std::chrono::steady_clock::time_point stepped;

    /// From -1, the state before the latest, to 1. An agent's velocity is the move that brought it
    /// to where it is, so going back along it interpolates.
    float steps_ahead() const {
        const std::chrono::duration<float> age = std::chrono::steady_clock::now() - stepped;
        return std::min(age.count() / step_seconds - 1, 1.0F);
    }
};

class CrowdFeed {
public:
    /// Surroundings and drawings take long to work out, so without `thorough` they may be a moment
    /// old.
    void publish(Crowd& crowd, bool thorough = false);
    /// On the same thread as that.
    void set_extras(const brain::Extras& extras) { extras_ = extras; }
    /// While no crowd publishes.
    void clear();
    CrowdFrame latest() const;

private:
    Result<void> add_birds(Crowd& crowd, CrowdFrame& frame) const;
    Result<void> add_ants(Crowd& crowd, bool thorough, CrowdFrame& frame);
    Result<void> add_brains(Crowd& crowd, bool thorough, CrowdFrame& frame);

    std::unique_ptr<brain::Drawer> drawer_;
    brain::Extras extras_;
    mutable std::mutex mutex_;
    CrowdFrame frame_;
    std::chrono::steady_clock::time_point next_survey_;
};

}  // namespace throng
