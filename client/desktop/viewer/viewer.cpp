#include "client/desktop/viewer/viewer.h"

#include <imgui.h>

#include "client/desktop/frame_clock.h"
#include "client/desktop/viewer/stage.h"
#include "shared/task_loop.h"

namespace throng {
namespace {

constexpr int kCrowdThread = 1;
constexpr float kFontSize = 17;

void draw_captions(const std::array<std::string, 2>& captions) {
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    for (const std::string& text : captions) {
        const ImVec2 size = ImGui::CalcTextSize(text.c_str(), nullptr, false, screen.x - 32);
        const float y = &text == captions.data() ? 12 : screen.y - size.y - 12;
        if (!text.empty()) {
            list.AddRectFilled({8, y - 4}, {size.x + 24, y + size.y + 4}, IM_COL32(10, 10, 10, 170),
                               6);
            list.AddText(nullptr, 0, {16, y}, IM_COL32_WHITE, text.c_str(), nullptr, screen.x - 32);
        }
    }
}

Result<void> show(Window& window, Renderer& renderer, Playback& playback, Stage& stage,
                  bool coupled) {
    FrameClock clock;
    glm::vec2 pointer{};
    TaskLoop loop;
    const auto input = loop.add(TaskLoop::kMainThread, {}, [&]() -> Result<void> {
        const float seconds = clock.begin_frame();
        const Input polled = window.poll();
        stage.obey(polled, polled.pointer - std::exchange(pointer, polled.pointer), seconds);
        if (polled.quit || polled.escape) {
            loop.stop();
        }
        return {};
    });
    const auto update = loop.add(coupled ? TaskLoop::kMainThread : kCrowdThread, {},
                                 [&] { return playback.play(!coupled); });
    loop.add(TaskLoop::kMainThread, {coupled ? update : input}, [&]() -> Result<void> {
        Picture picture{.size = window.size(),
                        .seconds = clock.seconds(),
                        .crowd = playback.feed().latest(),
                        .overlay = {.scale = std::max(window.natural_scale(), 1.0F),
                                    .draw = [&] { draw_captions(stage.captions()); }}};
        if (picture.size.width == 0 || picture.size.height == 0) {
            return {};
        }
        stage.complete(picture);
        return renderer.draw(picture);
    });
    return loop.run();
}

}  // namespace

Result<void> run_viewer(const ViewerOptions& options) {
    auto loaded = load_scene(options.scene);
    THRONG_TRY(loaded);
    const std::shared_ptr<const brain::World> brains = loaded->scene.flock.brains;
    const auto window = Window::open("`throng-sim crowd --png` draws a scene without one");
    THRONG_TRY(window);
    if (options.full_screen) {
        (*window)->set_full_screen(true);
    } else if (brains && brains->view.camera) {
        (*window)->resize(brains->view.camera->width, brains->view.camera->height);
    }
    const auto gpu = (*window)->open_gpu();
    THRONG_TRY(gpu);
    const auto renderer = Renderer::create(*gpu, (*window)->handle(), {kFontSize});
    THRONG_TRY(renderer);
    const CrowdOptions backend = choose_backend_or_simd(options.backend, *gpu);
    auto run = SceneRun::start(std::move(*loaded), backend);
    THRONG_TRY(run);
    Playback playback(std::move(*run), options.paused);
    const auto stage =
        brains ? make_brain_stage(playback, options, backend) : make_crowd_stage(playback);
    THRONG_TRY(show(**window, **renderer, playback, *stage, options.coupled));
    THRONG_TRY(playback.run().stop_recording());
    Crowd& crowd = playback.run().crowd();
    const auto hash = crowd.hash();
    THRONG_TRY(hash);
    fmt::print("stopped after {} steps: hash {}\n", crowd.steps(), to_hex(*hash));
    return {};
}

}  // namespace throng
