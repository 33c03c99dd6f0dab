// The viewer for scenes of brains, with the keys of the thesis. It starts the scene again whenever
// one of its files is saved.

#include <map>

#include "client/desktop/viewer/brain_camera.h"
#include "client/desktop/viewer/stage.h"
#include "shared/log.h"
#include "sim/brain/run/tracer.h"

namespace throng {
namespace {

namespace fs = std::filesystem;

constexpr float kSecondsBetweenLooks = 0.25F;
constexpr int kDumpedAgents = 100;

using Stamps = std::map<fs::path, fs::file_time_type>;

Stamps stamps_of(const Stamps& files) {
    Stamps stamps;
    for (const auto& [path, before] : files) {
        std::error_code missing;
        stamps[path] = fs::last_write_time(path, missing);
    }
    return stamps;
}

Result<void> dump(SceneRun& run) {
    const auto state = state_of(run.crowd());
    THRONG_TRY(state);
    for (const std::string& line : brain::dump_agents(run.crowd().flock(), *state, kDumpedAgents)) {
        log::info("{}", line);
    }
    return {};
}

class BrainStage final : public Stage {
public:
    BrainStage(Playback& playback, const ViewerOptions& options, const CrowdOptions& backend)
        : playback_(playback),
          options_(options),
          backend_(backend),
          camera_(*playback.run().scene().flock.brains) {
        adopt(playback.run().scene());
        following_ = world_->view.followed.has_value();
        show_extras();
    }

    void obey(const Input& input, glm::vec2 moved, float seconds) override {
        moved *= input.dragging() || input.panning() ? 4 : 0;
        camera_.turn(input.dragging() ? moved.x : 0, moved.y, input.dragging() ? 0 : moved.x);
        camera_.move(glm::vec2(input.arrows()) * seconds * 0.6F,
                     input.zoom + input.arrows().z * seconds * 6);
        std::for_each(input.typed.begin(), input.typed.end(), [this](char key) { press(key); });
        if ((since_look_ += seconds) > kSecondsBetweenLooks) {
            since_look_ = 0;
            look_for_changes();
        }
    }

    void complete(Picture& picture) override {
        const brain::Drawing& drawing = picture.crowd.drawing;
        if (const size_t followed = world_->view.followed.value_or(0);
            following_ && followed < drawing.centroids.size()) {
            camera_.look_at(drawing.centroids[followed]);
        }
        complete_ = drawing.complete;
        (world_->ground.colour[3] < 1 ? picture.crowd.surroundings.soft
                                      : picture.crowd.surroundings.terrain) = ground_;
        picture.view_projection = camera_.view_projection(picture.aspect());
        if (filming_ && std::exchange(filmed_, drawing.instances) != drawing.instances) {
            picture.save_as =
                fs::path(options_.output) / "Frames" /
                fmt::format("frame.{:04}.tif", frames_++ + world_->outputs.frame_offset);
        }
    }

    std::array<std::string, 2> captions() const override {
        const auto key = [](const char* text, bool on) {
            return fmt::format("{} {}   ", text, on ? "on" : "off");
        };
        const auto unless = [&](const char* text, int bit) {
            return key(text, (switches_ & bit) == 0);
        };
        const std::string keys =
            unless("Space flocking", kNoFlocking) + unless("C paths", kNoPaths) +
            unless("G goals", kNoGoals) + key("L lock", (switches_ & kCentroidLocked) != 0) +
            key("1 follow", following_) + "\n" + key("4 bins", extras_.bins) +
            key("Q details", extras_.details) + key("0 output", writing_) +
            key("T frames", filming_) +
            "\nP pause   N step   D dump   H hide   Mouse, arrows, page keys camera   Esc quit";
        const std::string status =
            playback_.caption() + (complete_ ? "" : "; too much to draw it all");
        return {trouble_.empty() ? (menu_ ? status : "") : trouble_, menu_ ? keys : ""};
    }

private:
    void adopt(const Scene& scene) {
        world_ = scene.flock.brains;
        ground_ = std::make_shared<const Scenery>(brain::ground_scenery(*world_));
        watch(scene.files);
    }

    void watch(const std::vector<fs::path>& files) {
        for (const fs::path& path : files) {
            stamps_.emplace(path, stamps_of({{path, {}}}).at(path));
        }
    }

    void press(char key) {
        static const std::map<char, int> switches{
            {' ', kNoFlocking}, {'c', kNoPaths}, {'g', kNoGoals}, {'l', kCentroidLocked}};
        const std::map<char, bool*> toggles{{'h', &menu_},
                                            {'1', &following_},
                                            {'t', &filming_},
                                            {'4', &extras_.bins},
                                            {'q', &extras_.details}};
        if (switches.contains(key)) {
            switches_ ^= switches.at(key);
            set_switches();
        } else if (toggles.contains(key)) {
            *toggles.at(key) = !*toggles.at(key);
            show_extras();
        } else if (key == 'p') {
            playback_.toggle_pause();
        } else if (key == 'n') {
            playback_.step_once();
        } else if (key == 'd') {
            playback_.post(dump);
        } else if (key == '0' && world_->outputs.frames.empty() && world_->outputs.curves.empty()) {
            log::warning("the scene has no OutputFile or CurveFile to write to");
        } else if (key == '0') {
            writing_ = !writing_;
            playback_.post([folder = options_.output, on = writing_](SceneRun& run) {
                return on ? run.record_into(folder) : run.stop_recording();
            });
        }
    }

    void set_switches() {
        playback_.post([bits = switches_](SceneRun& run) {
            run.crowd().set_switches(bits);
            return Result<void>();
        });
    }

    void show_extras() {
        playback_.post([&feed = playback_.feed(), extras = extras_](SceneRun&) {
            feed.set_extras(extras);
            return Result<void>();
        });
    }

    /// An editor may save in several steps, so it waits until the files have come to rest.
    void look_for_changes() {
        const Stamps now = stamps_of(stamps_);
        if (std::exchange(stamps_, now) != now) {
            changed_ = true;
        } else if (std::exchange(changed_, false)) {
            reload();
        }
    }

    void reload() {
        std::vector<fs::path> opened;
        auto loaded = load_scene(options_.scene, &opened);
        watch(opened);
        trouble_ = loaded ? "" : loaded.error().message;
        if (!loaded) {
            log::warning("{}", trouble_.substr(0, trouble_.find('\n')));
            return;
        }
        if (loaded->scene.flock.brains->view.camera != world_->view.camera ||
            loaded->scene.flock.brains->origin != world_->origin) {
            camera_ = BrainCamera(*loaded->scene.flock.brains);
        }
        adopt(loaded->scene);
        writing_ = false;
        playback_.post(
            [next = std::move(*loaded), &backend = backend_](SceneRun& run) -> Result<void> {
                THRONG_TRY(run.stop_recording());
                auto fresh = SceneRun::start(next, backend);
                THRONG_TRY(fresh);
                run = std::move(*fresh);
                log::info("reloaded the scene");
                return {};
            });
        set_switches();
    }

    Playback& playback_;
    const ViewerOptions& options_;
    const CrowdOptions& backend_;
    std::shared_ptr<const brain::World> world_;
    std::shared_ptr<const Scenery> ground_;
    BrainCamera camera_;
    int switches_ = 0;
    brain::Extras extras_{.details = true};
    bool menu_ = true;
    bool following_ = false;
    bool writing_ = false;
    bool complete_ = true;
    bool filming_ = false;
    std::shared_ptr<const void> filmed_;
    int frames_ = 0;
    Stamps stamps_;
    float since_look_ = 0;
    bool changed_ = false;
    std::string trouble_;  ///< Why the files as they are now cannot be run.
};

}  // namespace

std::unique_ptr<Stage> make_brain_stage(Playback& playback, const ViewerOptions& options,
                                        const CrowdOptions& backend) {
    return std::make_unique<BrainStage>(playback, options, backend);
}

}  // namespace throng
