#include "tools/crowd/reference_runs.h"

#include "sim/scene/scene.h"
#include "tools/progress.h"

namespace throng {

std::span<const ReferenceRun> reference_runs() {
    using enum NeighbourSearch;
    static constexpr std::array<ReferenceRun, 10> kRuns{{
        {"flock2d", Grid, "1190f8eaf8043838"},
        {"flock3d", Grid, "0b364214649cb437"},
        {"flock2d", Matrix, "cd47d8993b02ba12"},
        {"flock3d", Matrix, "cc8b101086723a75"},
        {"dense", Occlusion, "7d6cd8c1e04e49e0"},
        {"species", Grid, "35bc2ae84fafbd4d"},
        {"species", Matrix, "ce74f99710f5d1c2"},
        {"density", Grid, "1c58f60e0e3cdd9f"},
        {"patrol", Grid, "d11e2443398a6f9e"},
        {"predator-prey", Grid, "9b9275dabe897eb7"},
    }};
    return kRuns;
}

Result<SceneRun> run_scene(const ReferenceRun& run, const CrowdOptions& backend, int agents,
                           int steps) {
    const auto scene = Scene::find(run.scene, {agents, 1, run.neighbours});
    THRONG_TRY(scene);
    const auto flock = Flock::compile(scene->flock);
    THRONG_TRY(flock);
    const auto crowd = make_crowd(*flock, backend);
    THRONG_TRY(crowd);
    std::vector<Stimulus> stimuli;
    Progress stopwatch;
    for (int step = 0; step < steps; ++step) {
        stopwatch = step == 1 ? Progress() : stopwatch;
        scene->stimuli_at(step, stimuli);
        THRONG_TRY((*crowd)->step(stimuli));
    }
    const double seconds = stopwatch.seconds() / (steps - 1);
    const auto hash = (*crowd)->hash();
    THRONG_TRY(hash);
    return SceneRun{*hash, seconds};
}

}  // namespace throng
