#include "client/desktop/viewer/viewer.h"

#include <imgui.h>

#include "client/desktop/frame_clock.h"
#include "client/desktop/render/renderer.h"
#include "client/desktop/viewer/orbit_camera.h"
#include "client/desktop/window.h"
#include "shared/bytes.h"
#include "shared/task_loop.h"
#include "sim/colony/colony_scenery.h"
#include "sim/fsm/machine.h"

namespace throng {
namespace {

using Clock = FrameClock::Clock;

constexpr int kCrowdThread = 1;
constexpr float kFontSize = 17;
/// Of the map of labels, each way.
constexpr int kMapTiles = 30;

glm::vec3 metres_of(const FixedVec3& point) {
    return {point.x.to_double(), point.y.to_double(), point.z.to_double()};
}

/// The world's floor, in the colours of its labels if it has any.
Solids floor_of(const FlockScene& scene) {
    const glm::vec3 world = metres_of(scene.size);
    const int tiles = scene.machines ? kMapTiles : 1;
    const glm::vec3 tile{world.x / tiles, world.y / tiles, glm::length(world) / 1000};
    Solids solids;
    for (int index = 0; index < tiles * tiles; ++index) {
        const glm::ivec2 place{index % tiles, index / tiles};
        glm::vec3 colour{0.03F, 0.04F, 0.06F};
        if (const MachineWorld* machines = scene.machines.get()) {
            const auto& bytes =
                machines->labels[machines->map.label_at(place.x, tiles, place.y, tiles)].colour;
            colour += glm::vec3(bytes[0], bytes[1], bytes[2]) / 900.0F;
        }
        solids.boxes.push_back({glm::vec3(glm::vec2(place) + 0.5F, -2) * tile, 0, tile, 1, colour});
    }
    return solids;
}

/// Steps a crowd in real time, or as fast as it can if that is slower.
class Playback {
public:
    Playback(const Scene& scene, Crowd& crowd, bool paused)
        : scene_(scene), crowd_(crowd), paused_(paused) {
        publish(0);
    }

    /// Makes a step if one is due. Otherwise it may wait a moment.
    Result<void> play(bool may_wait) {
        const bool due = paused_ ? single_steps_ > 0 : Clock::now() >= next_step_;
        if (!due) {
            std::this_thread::sleep_for(may_wait ? 2ms : 0ms);
            return {};
        }
        single_steps_ -= single_steps_ > 0 ? 1 : 0;
        const Clock::time_point start = Clock::now();
        next_step_ = std::max(next_step_ + Duration(1s) / scene_.flock.steps_per_second, start);
        scene_.stimuli_at(crowd_.steps(), stimuli_);
        THRONG_TRY(crowd_.step(stimuli_));
        publish(FrameClock::seconds_since(start));
        return {};
    }

    // These are for the window's thread.
    void obey(const Input& input) {
        paused_ = input.step || paused_ != input.pause;
        single_steps_ += input.step ? 1 : 0;
    }
    CrowdFrame frame() const { return feed_.latest(); }
    std::string caption() const {
        const std::lock_guard lock(mutex_);
        return caption_ + (paused_ ? ", paused" : "");
    }

private:
    void publish(float step_seconds) {
        feed_.publish(crowd_, paused_);
        const std::lock_guard lock(mutex_);
        caption_ = fmt::format("{} agents, step {}: {:.1f} ms on {}", scene_.flock.agents,
                               crowd_.steps(), 1000 * step_seconds, name_of(crowd_.backend()));
    }

    const Scene& scene_;
    Crowd& crowd_;
    CrowdFeed feed_;
    std::vector<Stimulus> stimuli_;
    Clock::time_point next_step_;
    std::atomic<bool> paused_;
    std::atomic<int> single_steps_ = 0;
    mutable std::mutex mutex_;
    std::string caption_;
};

void draw_captions(const std::string& status, const std::string& keys) {
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    const float bottom = ImGui::GetIO().DisplaySize.y - kFontSize - 12;
    for (const auto& [y, text] :
         {std::pair(12.0F, status.c_str()), std::pair(bottom, keys.c_str())}) {
        const ImVec2 size = ImGui::CalcTextSize(text);
        list.AddRectFilled({8, y - 4}, {size.x + 24, y + size.y + 4}, IM_COL32(10, 10, 10, 170), 6);
        list.AddText({16, y}, IM_COL32_WHITE, text);
    }
}

Result<void> show(Window& window, Renderer& renderer, const Scene& scene, Crowd& crowd,
                  const ViewerOptions& options) {
    Playback playback(scene, crowd, options.paused);
    const ColonyScene* colony = scene.flock.colony.get();
    OrbitCamera camera(metres_of(scene.flock.size), scene.flock.size.z > 0 && colony == nullptr);
    const Solids floor = colony != nullptr ? Solids() : floor_of(scene.flock);
    const auto terrain =
        std::make_shared<const Scenery>(colony != nullptr ? terrain_scenery(*colony) : Scenery());
    const std::string keys =
        fmt::format("Drag orbit   Right drag pan   Wheel zoom   Space pause   N step   {}Esc quit",
                    colony != nullptr ? "T trails   " : "");
    bool trails = true;
    FrameClock clock;
    glm::vec2 pointer{};
    TaskLoop loop;
    const auto input = loop.add(TaskLoop::kMainThread, {}, [&]() -> Result<void> {
        clock.begin_frame();
        const Input polled = window.poll();
        const glm::vec2 moved = polled.pointer - std::exchange(pointer, polled.pointer);
        camera.turn(polled.dragging ? moved : glm::vec2(0), polled.zoom);
        camera.pan(polled.panning ? moved : glm::vec2(0));
        trails = trails != polled.toggle_trails;
        playback.obey(polled);
        if (polled.quit) {
            loop.stop();
        }
        return {};
    });
    const auto update = loop.add(options.coupled ? TaskLoop::kMainThread : kCrowdThread, {},
                                 [&] { return playback.play(!options.coupled); });
    loop.add(TaskLoop::kMainThread, {options.coupled ? update : input}, [&]() -> Result<void> {
        const VkExtent2D size = window.size();
        if (size.width == 0 || size.height == 0) {
            return {};
        }
        CrowdFrame frame = playback.frame();
        frame.surroundings.terrain = terrain;
        frame.surroundings.trails = trails ? frame.surroundings.trails : nullptr;
        return renderer.draw({
            .size = size,
            .view_projection = camera.view_projection(static_cast<float>(size.width) /
                                                      static_cast<float>(size.height)),
            .screen_height = camera.screen_height(),
            .seconds = clock.seconds(),
            .solids = floor,
            .crowd = frame,
            .draw_overlay = [&] { draw_captions(playback.caption(), keys); },
        });
    });
    return loop.run();
}

}  // namespace

Result<void> run_viewer(const ViewerOptions& options) {
    const auto loaded = load_scene(options.scene);
    THRONG_TRY(loaded);
    const auto window = Window::open("`throng-sim crowd --png` draws a scene without one");
    THRONG_TRY(window);
    const auto gpu = (*window)->open_gpu();
    THRONG_TRY(gpu);
    const auto renderer = Renderer::create(*gpu, (*window)->handle(), {kFontSize});
    THRONG_TRY(renderer);
    const auto crowd = make_crowd(loaded->flock, choose_backend_or_simd(options.backend, *gpu));
    THRONG_TRY(crowd);
    THRONG_TRY(show(**window, **renderer, loaded->scene, **crowd, options));
    const auto hash = (*crowd)->hash();
    THRONG_TRY(hash);
    fmt::print("stopped after {} steps: hash {}\n", (*crowd)->steps(), to_hex(*hash));
    return {};
}

}  // namespace throng
