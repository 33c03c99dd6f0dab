// The world behind the interface. It follows the situation with its cameras, turns input into a
// tank's controls, and says what there is to draw and to hear.
#pragma once

#include "client/desktop/backstage/situation.h"
#include "client/desktop/input/bindings.h"
#include "client/desktop/render/renderer.h"
#include "client/desktop/world/camera.h"
#include "client/desktop/world/plaza.h"
#include "client/desktop/world/sparks.h"

namespace throng {

class Outdoors {
public:
    struct Frame {
        const Situation& situation;
        const Bindings& bindings;
        const Input& input;  ///< Empty while the interface has it.
        float length;        ///< In seconds, as is the next.
        float time;
        float aspect;
    };

    Outdoors();

    /// Gives what has happened in the match since the last frame.
    std::vector<EffectCue> move_on(const Frame& frame);
    /// `picture` has its quality and its crowd.
    void complete(Picture& picture);

    const Controls& controls() const { return controls_; }
    bool aims_with_stick() const { return aims_with_stick_; }
    /// As of this frame. Empty unless there is one to show.
    const std::optional<MatchView>& match() const { return match_; }
    /// Null unless that is where we are.
    const Plaza* plaza() const { return in_plaza_ ? &plaza_ : nullptr; }
    const Camera& camera() const {
        return match_ ? arena_camera_ : in_plaza_ ? plaza_camera_ : title_camera_;
    }

    /// The tank that an onlooker's camera stays with. Empty: it is free.
    std::optional<Seat> followed;

private:
    void play(const Frame& frame, const MatchView& view, float age);
    void look_on(const Frame& frame, const MatchView& view, float age);

    Camera title_camera_;
    Camera plaza_camera_;
    Camera arena_camera_;
    Plaza plaza_;
    bool in_plaza_ = false;
    std::optional<MatchView> match_;
    float match_seconds_ = 0;
    Controls controls_;
    bool aims_with_stick_ = false;
    Sparks sparks_;
    /// By whether it is the plaza's, and the quality.
    std::map<std::pair<bool, Quality>, std::shared_ptr<const Scenery>> landscapes_;
};

}  // namespace throng
