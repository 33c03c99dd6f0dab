#include "client/desktop/desktop.h"

#include "client/desktop/frame_clock.h"
#include "client/desktop/hud.h"
#include "client/desktop/render/renderer.h"
#include "client/desktop/scenery.h"
#include "client/desktop/window.h"
#include "shared/log.h"
#include "shared/task_loop.h"

namespace throng {
namespace {

constexpr float kMaxSecondsAhead = 0.05F;

/// Points the camera at our tank, and the turret at the pointer.
Controls steer(const Input& input, const Situation& situation, Camera& camera, float ahead,
               float frame_seconds) {
    camera.zoom(input.zoom);
    const TankView* self = situation.match ? situation.match->find(situation.match->seat) : nullptr;
    if (self == nullptr) {
        return {};
    }
    const Vec2 position = self->tank.position + self->tank.velocity * ahead;
    camera.follow(position, frame_seconds);
    const Vec2 target = camera.point_under(input.pointer, kTurretHeight);
    return {input.thrust, (target - position).angle(), input.fire, input.lure};
}

/// The window's tasks are coupled. The match and the crowd have threads of their own, on which
/// these never wait.
Result<void> show(Window& window, Renderer& renderer, PlayerThread& player, CrowdFeed& crowd,
                  const std::string& server) {
    Camera camera;
    FrameClock clock;
    float frame_seconds = 0;
    float ahead = 0;
    Input input;
    Situation situation;
    TaskLoop loop;
    const auto read_input = loop.add(TaskLoop::kMainThread, {}, [&]() -> Result<void> {
        frame_seconds = clock.begin_frame();
        input = window.poll();
        return {};
    });
    const auto update = loop.add(TaskLoop::kMainThread, {read_input}, [&]() -> Result<void> {
        situation = player.situation();
        // A failure stays on the screen until the player has read it.
        if (input.quit || (situation.ending && *situation.ending)) {
            loop.stop();
        }
        ahead = std::min(FrameClock::seconds_since(situation.match_seen), kMaxSecondsAhead);
        player.set_controls(steer(input, situation, camera, ahead, frame_seconds));
        return {};
    });
    loop.add(TaskLoop::kMainThread, {update}, [&]() -> Result<void> {
        const VkExtent2D size = window.size();
        if (size.width == 0 || size.height == 0) {
            return {};
        }
        camera.set_aspect(static_cast<float>(size.width) / static_cast<float>(size.height));
        const MatchView* match = situation.match ? &*situation.match : nullptr;
        const CrowdFrame birds = match != nullptr ? crowd.latest() : CrowdFrame();
        return renderer.draw({
            .size = size,
            .view_projection = camera.view_projection(),
            .screen_height = camera.screen_height(),
            .seconds = clock.seconds(),
            .solids = build_scenery(match, ahead, clock.seconds()),
            .crowd = birds,
            .draw_overlay =
                [&] {
                    draw_hud({situation, camera, ahead, input.show_players, server, birds.agents});
                },
        });
    });
    return loop.run();
}

}  // namespace

Result<void> run_desktop(const ClientOptions& options) {
    // The player comes last in this scope, so that its crowd is gone before the device is.
    const auto window = Window::open("`throng bot` plays without one");
    THRONG_TRY(window);
    const auto gpu = (*window)->open_gpu();
    THRONG_TRY(gpu);
    const auto renderer = Renderer::create(*gpu, (*window)->handle(), hud_font_sizes());
    THRONG_TRY(renderer);
    CrowdFeed crowd;
    const auto player = PlayerThread::prepare(options);
    THRONG_TRY(player);

    const CrowdOptions backend = choose_backend_or_simd(options.backend, *gpu);
    log::info("drawing on {}; the crowd uses the {} back end", (*gpu)->name(),
              backend.adaptive ? "faster" : name_of(backend.backend));
    THRONG_TRY((*player)->start({backend, [&crowd](Crowd& moved) { crowd.publish(moved); }}));
    THRONG_TRY(show(**window, **renderer, **player, crowd, options.server));
    return (*player)->finish();
}

}  // namespace throng
