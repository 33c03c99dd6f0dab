// What the viewer does differently for each family of scenes: its keys, camera and surroundings.
#pragma once

#include "client/desktop/render/renderer.h"
#include "client/desktop/viewer/playback.h"
#include "client/desktop/viewer/viewer.h"
#include "client/desktop/window.h"

namespace throng {

/// For the window's thread.
class Stage {
public:
    virtual ~Stage() = default;

    /// `moved` is how far the pointer has, and `seconds` is the last frame's length.
    virtual void obey(const Input& input, glm::vec2 moved, float seconds) = 0;
    /// `picture` has its size and its crowd.
    virtual void complete(Picture& picture) = 0;
    /// For the top and the bottom of the window. Either may be empty.
    virtual std::array<std::string, 2> captions() const = 0;
};

// All arguments must outlive these.
std::unique_ptr<Stage> make_crowd_stage(Playback& playback);
std::unique_ptr<Stage> make_brain_stage(Playback& playback, const ViewerOptions& options,
                                        const CrowdOptions& backend);

}  // namespace throng
