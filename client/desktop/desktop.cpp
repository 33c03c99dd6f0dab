#include "client/desktop/desktop.h"

#include "client/desktop/hud.h"
#include "client/desktop/render/renderer.h"
#include "client/desktop/scenery.h"
#include "client/desktop/window.h"
#include "shared/log.h"
#include "sim/crowd/backend_choice.h"

namespace throng {
namespace {

using Clock = std::chrono::steady_clock;

/// Where presenting does not wait for the screen, this keeps the loop from spinning.
constexpr Duration kShortestFrame = 4ms;
constexpr float kMaxSecondsAhead = 0.05F;

float seconds_since(Clock::time_point then) {
    return std::chrono::duration<float>(Clock::now() - then).count();
}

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

Result<void> show(Window& window, Renderer& renderer, PlayerThread& player, CrowdFeed& crowd,
                  const std::string& server) {
    Camera camera;
    const Clock::time_point start = Clock::now();
    for (Clock::time_point last_frame = start;;) {
        std::this_thread::sleep_until(last_frame + kShortestFrame);
        const float frame_seconds = seconds_since(std::exchange(last_frame, Clock::now()));
        const Input input = window.poll();
        const Situation situation = player.situation();
        // A failure stays on the screen until the player has read it.
        if (input.quit || (situation.ending && *situation.ending)) {
            return {};
        }
        const float ahead = std::min(seconds_since(situation.match_seen), kMaxSecondsAhead);
        player.set_controls(steer(input, situation, camera, ahead, frame_seconds));

        const VkExtent2D size = window.size();
        if (size.width == 0 || size.height == 0) {
            continue;
        }
        camera.set_aspect(static_cast<float>(size.width) / static_cast<float>(size.height));
        const MatchView* match = situation.match ? &*situation.match : nullptr;
        const CrowdFrame birds = match != nullptr ? crowd.latest() : CrowdFrame();
        THRONG_TRY(renderer.draw({
            .size = size,
            .view_projection = camera.view_projection(),
            .seconds = seconds_since(start),
            .solids = build_scenery(match, ahead, seconds_since(start)),
            .crowd = birds,
            .draw_overlay =
                [&] {
                    draw_hud({situation, camera, ahead, input.show_players, server, birds.count});
                },
        }));
    }
}

}  // namespace

Result<void> run_desktop(const ClientOptions& options) {
    // The player comes last in this scope, so that its crowd is gone before the device is.
    const auto window = Window::open();
    THRONG_TRY(window);
    const auto gpu = (*window)->open_gpu();
    THRONG_TRY(gpu);
    const auto renderer = Renderer::create(*gpu, (*window)->handle(), hud_font_sizes());
    THRONG_TRY(renderer);
    CrowdFeed crowd;
    const auto player = PlayerThread::prepare(options);
    THRONG_TRY(player);

    const CrowdOptions backend = choose_backend_or_simd(options.backend, options.threads, *gpu);
    log::info("drawing on {}; the crowd uses the {} back end", (*gpu)->name(),
              name_of(backend.backend));
    THRONG_TRY((*player)->start({backend, [&crowd](Crowd& moved) { crowd.publish(moved); }}));
    THRONG_TRY(show(**window, **renderer, **player, crowd, options.server));
    return (*player)->finish();
}

}  // namespace throng
