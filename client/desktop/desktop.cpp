#include "client/desktop/desktop.h"

#include "client/desktop/frame_clock.h"
#include "client/desktop/sound/speaker.h"
#include "client/desktop/ui/interface.h"
#include "client/desktop/window.h"
#include "shared/log.h"
#include "shared/task_loop.h"

namespace throng {
namespace {

/// A sound is half as loud at this distance from the camera's focus.
constexpr float kEarshot = 35;
/// A slider that is dragged changes the settings at every frame.
constexpr float kSecondsUntilSaved = 0.5F;

class Game {
public:
    Game(const DesktopOptions& options, Window& window, Renderer& renderer,
         const std::shared_ptr<Gpu>& gpu);

    Result<void> run();

private:
    void load_settings();
    void save_settings();
    void update(const Input& input);
    void make_sounds(const std::vector<EffectCue>& cues);
    Result<void> draw(const Input& input);
    Quality quality() const;

    const DesktopOptions& options_;
    Window& window_;
    Renderer& renderer_;
    bool is_software_;
    std::filesystem::path settings_file_;  ///< Empty if it must not be written over.
    Settings settings_;
    Settings saved_;
    float saved_at_ = 0;
    bool full_screen_ = false;
    std::unique_ptr<Speaker> speaker_;
    FrameClock clock_;
    float frame_length_ = 0;
    Outdoors outdoors_;
    ui::Interface interface_;
    ui::Dialog dialog_ = ui::Dialog::None;
    bool quit_ = false;
    uint64_t calls_heard_ = 0;
    SocialPosition walked_to_;
    std::shared_ptr<const Situation> situation_;
    CrowdFeed crowd_;
    std::optional<NetworkThread> network_;
};

Game::Game(const DesktopOptions& options, Window& window, Renderer& renderer,
           const std::shared_ptr<Gpu>& gpu)
    : options_(options), window_(window), renderer_(renderer), is_software_(gpu->is_software()) {
    load_settings();
    if (auto speaker = Speaker::open()) {
        speaker_ = std::move(*speaker);
    } else {
        log::warning("{}", speaker.error().message);
        interface_.remark(failure("there is no audio device, so the game is silent"));
    }
    const CrowdOptions backend = choose_backend_or_simd(options.client.backend, gpu);
    log::info("drawing on {}; the crowd uses the {} back end", gpu->name(),
              backend.adaptive ? "faster" : name_of(backend.backend));
    network_.emplace(crowd_, backend, options.client.json);
    if (!options.replay.empty()) {
        network_->post(&Backstage::open_replay, options.replay);
    } else if (!options.client.server.empty()) {
        Visiting visiting = ui::visit_as_set(options.client, settings_);
        visiting.plays_on = true;
        network_->post(&Backstage::visit, visiting);
    }
}

void Game::load_settings() {
    settings_file_ = std::filesystem::path(options_.client.profile) / "settings.toml";
    if (const auto loaded = Settings::load(settings_file_)) {
        settings_ = *loaded;
    } else {
        const Error error =
            failure("{}; until that is mended, the usual settings apply and none are saved",
                    loaded.error().message);
        log::warning("{}", error.message);
        interface_.remark(error);
        settings_file_.clear();
    }
    if (!options_.client.name.empty() || settings_.name.empty()) {
        settings_.name = options_.client.name.empty() ? options_.usual_name : options_.client.name;
    }
    saved_ = settings_;
}

void Game::save_settings() {
    saved_at_ = clock_.seconds();
    if (settings_ != saved_ && !settings_file_.empty()) {
        saved_ = settings_;
        if (const auto saved = settings_.save(settings_file_); !saved) {
            log::warning("{}", saved.error().message);
            interface_.remark(saved.error());
        }
    }
}

Quality Game::quality() const {
    const auto given = std::find(kQualityNames.begin(), kQualityNames.end(), options_.quality);
    const size_t index =
        given != kQualityNames.end() ? given - kQualityNames.begin() : settings_.quality;
    if (kQualityNames[index] == "auto") {
        return is_software_ ? Quality::Low : Quality::High;
    }
    return static_cast<Quality>(index);
}

// The window's tasks are coupled. The match and the crowd have threads of their own, on which
// these never wait.
Result<void> Game::run() {
    TaskLoop loop;
    const Input* input = nullptr;
    const auto read_input = loop.add(TaskLoop::kMainThread, {}, [&]() -> Result<void> {
        frame_length_ = clock_.begin_frame();
        renderer_.times().end(FrameStage::Wait);
        input = &window_.poll();
        renderer_.times().end(FrameStage::Input);
        return {};
    });
    const auto move_on = loop.add(TaskLoop::kMainThread, {read_input}, [&]() -> Result<void> {
        update(*input);
        if (input->quit || quit_ || situation_->finished) {
            loop.stop();
        }
        return {};
    });
    loop.add(TaskLoop::kMainThread, {move_on}, [&] { return draw(*input); });
    const Result<void> shown = loop.run();
    save_settings();
    if (options_.frame_times) {
        fmt::print(stderr, "{}\n", renderer_.times().summary());
    }
    const Result<void> played = network_->finish();
    return shown ? played : shown;
}

void Game::update(const Input& input) {
    situation_ = network_->situation();
    Input heeded = input;
    if (interface_.wants_input()) {
        heeded = {};
        heeded.pointer = input.pointer;
    } else if (ImGui::GetIO().WantCaptureMouse) {
        heeded.zoom = 0;
    }
    const VkExtent2D size = window_.size();
    const float aspect = static_cast<float>(std::max(size.width, 1U)) /
                         static_cast<float>(std::max(size.height, 1U));
    make_sounds(outdoors_.move_on(
        {*situation_, settings_.bindings, heeded, frame_length_, clock_.seconds(), aspect}));
    network_->set_controls(outdoors_.controls());
    const SocialPosition position =
        outdoors_.plaza() != nullptr ? outdoors_.plaza()->position() : SocialPosition();
    if (std::exchange(walked_to_, position) != position && outdoors_.plaza() != nullptr) {
        network_->post(&Backstage::walk, position);
    }
    if (std::exchange(full_screen_, settings_.full_screen) != settings_.full_screen) {
        window_.set_full_screen(full_screen_);
    }
    if (clock_.seconds() - saved_at_ > kSecondsUntilSaved) {
        save_settings();
    }
}

void Game::make_sounds(const std::vector<EffectCue>& cues) {
    if (!speaker_) {
        return;
    }
    const float volume = static_cast<float>(settings_.volume_percent) / 100;
    for (const EffectCue& cue : cues) {
        const Vec2 way = cue.place ? *cue.place - outdoors_.camera().focus() : Vec2();
        speaker_->play(cue.sound, volume / (1 + way.dot(way) / (kEarshot * kEarshot)),
                       way.x / (2 * kEarshot));
    }
    if (std::exchange(calls_heard_, situation_->social->calls) < situation_->social->calls) {
        speaker_->play(Sound::Ping, volume, 0);
    }
}

Result<void> Game::draw(const Input& input) {
    Picture picture{
        .size = window_.size(),
        .seconds = clock_.seconds(),
        .crowd = outdoors_.plaza() != nullptr ? CrowdFrame() : crowd_.latest(),
        .quality = quality(),
        .times_device = interface_.shows_network() || (options_.frame_times && situation_->match)};
    if (picture.size.width == 0 || picture.size.height == 0) {
        return {};
    }
    outdoors_.complete(picture);
    const ui::Desk desk{*situation_, input,     options_.client, *network_,
                        outdoors_,   settings_, dialog_,         quit_};
    picture.overlay = {window_.natural_scale(static_cast<float>(settings_.interface_percent) / 100),
                       input.pointer, input.dragging(),
                       [&] { interface_.draw(desk, picture.crowd.agents, renderer_.times()); }};
    return renderer_.draw(picture);
}

/// What the command line has got wrong needs no window.
Result<void> check_options(const DesktopOptions& options) {
    if (!options.replay.empty()) {
        THRONG_TRY(ReplayFile::load(options.replay));
    }
    if (options.client.server.empty()) {
        return {};
    }
    AsioRuntime runtime;
    ClientOptions client = options.client;
    client.name = client.name.empty() ? "player" : client.name;
    THRONG_TRY(prepare_player(client, runtime));
    return {};
}

Result<void> open_and_run(const DesktopOptions& options) {
    THRONG_TRY(check_options(options));
    const auto window = Window::open("`throng bot` plays without one");
    THRONG_TRY(window);
    const auto gpu = (*window)->open_gpu();
    THRONG_TRY(gpu);
    const auto renderer = Renderer::create(*gpu, (*window)->handle(), ui::kFontSizes);
    THRONG_TRY(renderer);
    return Game(options, **window, **renderer, *gpu).run();
}

}  // namespace

Result<void> run_desktop(const DesktopOptions& options) {
    Result<void> result = open_and_run(options);
    if (!result && options.error_box) {
        show_error_box(ui::as_sentence(result.error().message));
    }
    return result;
}

}  // namespace throng
