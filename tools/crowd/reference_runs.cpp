#include "tools/crowd/reference_runs.h"

#include "tools/crowd/scene_runner.h"

namespace throng {

std::span<const ReferenceRun> reference_runs() {
    using enum NeighbourSearch;
    static constexpr std::array<ReferenceRun, 14> kRuns{{
        {"flock2d", Grid, "1190f8eaf8043838"},
        {"flock3d", Grid, "0b364214649cb437"},
        {"flock2d", Matrix, "cd47d8993b02ba12"},
        {"flock3d", Matrix, "cc8b101086723a75"},
        {"dense", Occlusion, "7d6cd8c1e04e49e0"},
        {"species", Grid, "35bc2ae84fafbd4d"},
        {"species", Matrix, "ce74f99710f5d1c2"},
        {"density", Grid, "c69c4a699e024c5b"},
        {"patrol", Grid, "d11e2443398a6f9e"},
        {"predator-prey", Grid, "9b9275dabe897eb7"},
        {"ants", Grid, "2fa1e7003f017df7"},
        {"wildlife", Grid, "5c5c92f2d39956c8"},
        {"scripted-flock", Grid, "b07b31a6b0999dc7"},
        {"armies", Grid, "6b02f4877f69026c"},
    }};
    return kRuns;
}

Result<TimedRun> run_scene(const ReferenceRun& run, const CrowdOptions& backend, int agents,
                           int steps) {
    auto scene = Scene::find(run.scene, {agents, 1, run.neighbours});
    THRONG_TRY(scene);
    auto loaded = load_scene(std::move(*scene), run.scene);
    THRONG_TRY(loaded);
    auto runner = SceneRunner::start(std::move(*loaded), backend);
    THRONG_TRY(runner);
    for (int step = 0; step < steps; ++step) {
        THRONG_TRY(runner->step());
        if (step == 0) {
            runner->restart_clock();
        }
    }
    const auto hash = runner->crowd().hash();
    THRONG_TRY(hash);
    return TimedRun{*hash, 1 / runner->steps_per_second()};
}

}  // namespace throng
