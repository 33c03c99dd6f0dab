#include "client/desktop/world/outdoors.h"

#include <random>

#include "client/desktop/frame_clock.h"
#include "client/desktop/world/arena_solids.h"
#include "client/desktop/world/landscape.h"
#include "client/desktop/world/prediction.h"

namespace throng {
namespace {

constexpr float kMostSecondsAhead = 0.05F;
constexpr float kZoomStepsPerSecond = 7;
constexpr std::array kTreesByQuality{150, 450, 900};

float zoom_in(const Outdoors::Frame& frame) {
    return frame.input.zoom + kZoomStepsPerSecond * frame.length *
                                  (frame.bindings.strength(Action::ZoomIn, frame.input) -
                                   frame.bindings.strength(Action::ZoomOut, frame.input));
}

/// Near a wall, the arena is worth more of the screen than what lies outside it.
Vec2 well_inside(Vec2 point, const Camera& camera) {
    const Vec2 size = arena::kSize.metres();
    const float inset = std::min(camera.distance() * 0.35F, size.y / 2);
    return {glm::clamp(point.x, inset, size.x - inset),
            glm::clamp(point.y, inset / 3, size.y - inset / 2)};
}

}  // namespace

Outdoors::Outdoors()
    : title_camera_(arena::kSize.metres() * 0.5F, 27),
      plaza_camera_(Plaza::kSize * 0.5F, 30),
      arena_camera_(arena::kSize.metres() * 0.5F, 58),
      plaza_(std::random_device()()) {}

std::vector<EffectCue> Outdoors::move_on(const Frame& frame) {
    const Situation& situation = frame.situation;
    for (Camera* camera : {&title_camera_, &plaza_camera_, &arena_camera_}) {
        camera->set_aspect(frame.aspect);
    }
    const std::optional<MatchView> before = std::exchange(match_, std::nullopt);
    in_plaza_ = !situation.cinema && situation.venue != Venue::Practice &&
                (situation.phase == Phase::Social || situation.phase == Phase::Lost);
    controls_ = {.aim = controls_.aim};
    if (situation.match) {
        const float age =
            std::min(FrameClock::seconds_since(situation.match_seen), kMostSecondsAhead);
        if (situation.cinema && !before) {
            followed = situation.match->tanks.front().seat;
        }
        arena_camera_.zoom(zoom_in(frame));
        situation.cinema ? look_on(frame, *situation.match, age)
                         : play(frame, *situation.match, age);
    } else if (in_plaza_) {
        plaza_.move_on(frame.bindings.thrust(frame.input), situation.nearby, frame.length);
        plaza_camera_.zoom(zoom_in(frame));
        plaza_camera_.follow(plaza_.own().position + Vec2{plaza_camera_.distance() / 12, 3},
                             frame.length);
    } else {
        const float heading = 0.6F + 0.025F * frame.time;
        title_camera_.set_heading(heading);
        title_camera_.follow(arena::kSize.metres() * 0.5F - Vec2::from_angle(heading).left() * 14 -
                                 Vec2::from_angle(heading) * 12,
                             1);
    }
    std::vector<EffectCue> cues =
        before && match_ ? cues_between(*before, *match_) : std::vector<EffectCue>();
    for (const EffectCue& cue : cues) {
        sparks_.add(cue, match_seconds_);
    }
    return cues;
}

void Outdoors::play(const Frame& frame, const MatchView& view, float age) {
    const Bindings& bindings = frame.bindings;
    const Vec2 stick = bindings.aim(frame.input);
    aims_with_stick_ = stick.length() > 0.3F || (aims_with_stick_ && !frame.input.pointer_moved);
    const TankView* own = view.find(view.seat);
    if (own != nullptr) {
        const Vec2 target = arena_camera_.point_under(frame.input.pointer, kTurretHeight);
        const float aim = !aims_with_stick_       ? (target - own->tank.position).angle()
                          : stick.length() > 0.3F ? stick.angle()
                                                  : controls_.aim;
        controls_ = {bindings.thrust(frame.input), aim,
                     bindings.strength(Action::Fire, frame.input) > 0.5F,
                     bindings.was_pressed(Action::Lure, frame.input)};
    }
    match_ = look_ahead(view, age, &controls_);
    match_seconds_ = static_cast<float>(in_seconds(view.time)) + age;
    if (own != nullptr) {
        arena_camera_.follow(well_inside(match_->find(view.seat)->tank.position, arena_camera_),
                             frame.length);
    }
}

void Outdoors::look_on(const Frame& frame, const MatchView& view, float age) {
    const Playhead& playhead = frame.situation.cinema->playhead;
    const float ahead = playhead.paused ? 0 : age * static_cast<float>(playhead.speed);
    match_ = look_ahead(view, ahead, nullptr);
    match_seconds_ = static_cast<float>(in_seconds(view.time)) + ahead;
    const Vec2 thrust = frame.bindings.thrust(frame.input);
    if (thrust.length() > 0) {
        followed.reset();
    }
    const TankView* tank = followed ? match_->find(*followed) : nullptr;
    const Vec2 wanted = tank != nullptr
                            ? tank->tank.position
                            : arena_camera_.focus() + thrust * (arena_camera_.distance() / 7);
    arena_camera_.follow(well_inside(wanted, arena_camera_), frame.length);
}

void Outdoors::complete(Picture& picture) {
    picture.view_projection = camera().view_projection();
    picture.screen_height = camera().screen_height();
    picture.sight = kSight + camera().distance();
    if (in_plaza_) {
        picture.solids = plaza_.solids(picture.seconds);
    } else {
        picture.seconds = match_ ? match_seconds_ : picture.seconds;
        picture.solids = arena_solids(match_ ? &*match_ : nullptr, picture.seconds);
        sparks_.draw(picture.solids, match_ ? match_seconds_ : -1);
    }
    auto& landscape = landscapes_[{in_plaza_, picture.quality}];
    if (!landscape) {
        landscape = make_landscape(in_plaza_ ? Plaza::kSize : arena::kSize.metres(),
                                   kTreesByQuality[static_cast<size_t>(picture.quality)]);
    }
    picture.crowd.surroundings.terrain = landscape;
}

}  // namespace throng
