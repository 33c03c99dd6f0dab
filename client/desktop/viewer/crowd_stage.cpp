// The viewer for flocks, fields, machines and colonies.

#include "client/desktop/viewer/orbit_camera.h"
#include "client/desktop/viewer/stage.h"
#include "sim/colony/colony_scenery.h"

namespace throng {
namespace {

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

class CrowdStage final : public Stage {
public:
    CrowdStage(Playback& playback, const FlockScene& scene)
        : playback_(playback),
          camera_(metres_of(scene.size), scene.size.z > 0 && !scene.colony),
          floor_(scene.colony ? Solids() : floor_of(scene)),
          terrain_(scene.colony ? std::make_shared<Scenery>(terrain_scenery(*scene.colony))
                                : nullptr) {}

    void obey(const Input& input, glm::vec2 moved, float /*seconds*/) override {
        camera_.turn(input.dragging() ? moved : glm::vec2(0), input.zoom);
        camera_.pan(input.panning() ? moved : glm::vec2(0));
        for (const char key : input.typed) {
            trails_ = trails_ != (key == 't');
            if (key == ' ') {
                playback_.toggle_pause();
            } else if (key == 'n') {
                playback_.step_once();
            }
        }
    }

    void complete(Picture& picture) override {
        picture.view_projection = camera_.view_projection(picture.aspect());
        picture.screen_height = camera_.screen_height();
        picture.solids = floor_;
        picture.crowd.surroundings.terrain = terrain_;
        if (!trails_) {
            picture.crowd.surroundings.trails.reset();
        }
    }

    std::array<std::string, 2> captions() const override {
        return {playback_.caption(),
                fmt::format(
                    "Drag orbit   Right drag pan   Wheel zoom   Space pause   N step   {}Esc quit",
                    terrain_ ? "T trails   " : "")};
    }

private:
    Playback& playback_;
    OrbitCamera camera_;
    Solids floor_;
    std::shared_ptr<const Scenery> terrain_;
    bool trails_ = true;
};

}  // namespace

std::unique_ptr<Stage> make_crowd_stage(Playback& playback) {
    return std::make_unique<CrowdStage>(playback, playback.run().scene().flock);
}

}  // namespace throng
