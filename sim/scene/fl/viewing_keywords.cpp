// The keywords for the camera and the output files. None of them changes the simulation.

#include <glm/gtc/type_ptr.hpp>

#include "shared/text.h"
#include "sim/scene/fl/reading.h"

namespace throng::fl {
namespace {

constexpr size_t kCameraArguments = 15;

void read_camera(Reading& reading, Arguments& arguments) {
    if (reading.older && arguments.left() < kCameraArguments) {
        reading.warn(fmt::format("Camera needs {} numbers, so with {} it has no effect",
                                 kCameraArguments, arguments.left()));
        while (arguments.left() > 0 && !arguments.failed()) {
            arguments.number();
        }
        return;
    }
    brain::View::Camera camera{arguments.reals(), arguments.reals(), arguments.reals()};
    const glm::vec3 sight = glm::make_vec3(camera.look.data()) - glm::make_vec3(camera.eye.data());
    if (glm::length(glm::cross(sight, glm::make_vec3(camera.up.data()))) < 1e-4F) {
        arguments.refuse(
            "the camera's up lies along its line of sight, or one of them is zero; choose another");
    }
    camera.width = static_cast<int>(arguments.whole(64, 8192));
    camera.height = static_cast<int>(arguments.whole(64, 8192));
    camera.degrees = arguments.real(1, 170);
    camera.aspect = arguments.real(0.1, 10);
    camera.near = arguments.real(0.001);
    camera.far = arguments.real(camera.near * 1.01, 32767);
    reading.world.view.camera = camera;
}

/// No folder, so that it cannot lead out of the output folder.
std::string output_name(Arguments& arguments, const std::string& other) {
    std::string name = arguments.word();
    if (name.empty() || name.size() > 200 || name[0] == '.' ||
        name.find_first_of("/:") != std::string::npos || !is_plain_text(name)) {
        arguments.refuse(
            "a scene writes only into the output folder; give a plain name, such as birds.csv");
    } else if (name == other) {
        arguments.refuse("the frames and the curves need a file each; choose another name");
    }
    return name;
}

}  // namespace

Keywords viewing_keywords() {
    using enum Keyword::Turn;
    return {
        {{"Camera"},
         "eye-x eye-y eye-z look-x look-y look-z up-x up-y up-z width height degrees aspect near "
         "far",
         Things,
         read_camera},
        {{"CamFollowCentroid"},
         "emitter x y z",
         Changes,
         [](Reading& reading, Arguments& arguments) {
             reading.world.view.followed =
                 arguments.index(reading.world.emitters.size(), "AgentEmitter");
             reading.world.view.follow_offset = arguments.reals();
         }},
        {{"UpdateRate"},
         "steps",
         Things,
         [](Reading& reading, Arguments& arguments) {
             reading.world.view.steps_per_frame = static_cast<int>(arguments.whole(1, 1000));
         }},
        {{"OutputFile"},
         "name",
         Things,
         [](Reading& reading, Arguments& arguments) {
             reading.world.outputs.frames = output_name(arguments, reading.world.outputs.curves);
         }},
        {{"OutFileFrameSkip"},
         "steps",
         Things,
         [](Reading& reading, Arguments& arguments) {
             reading.world.outputs.frame_skip =
                 static_cast<int>(std::max<int64_t>(arguments.whole(0, 1000000), 1));
         }},
        {{"FrameOffset"},
         "frames",
         Things,
         [](Reading& reading, Arguments& arguments) {
             reading.world.outputs.frame_offset =
                 static_cast<int>(arguments.whole(-1000000000, 1000000000));
         }},
        {{"CurveFile"},
         "name tolerance",
         Things,
         [](Reading& reading, Arguments& arguments) {
             reading.world.outputs.curves = output_name(arguments, reading.world.outputs.frames);
             reading.world.outputs.tolerance = arguments.number(0);
         }},
    };
}

}  // namespace throng::fl
