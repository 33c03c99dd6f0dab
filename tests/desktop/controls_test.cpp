#include <SDL.h>

#include "client/desktop/settings.h"
#include "client/desktop/world/effect_cues.h"
#include "client/desktop/world/prediction.h"
#include "support/testing.h"

namespace throng {
namespace {

void take_events(Input& input) {
    input.begin_frame();
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
        input.take(event, {100, 100});
    }
}

TEST(Controls, AGamepadDrivesAimsAndFiresUntilItIsUnplugged) {
    SDL_SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1");
    ASSERT_EQ(SDL_Init(SDL_INIT_GAMECONTROLLER), 0);
    const int index = SDL_JoystickAttachVirtual(
        SDL_JOYSTICK_TYPE_GAMECONTROLLER, SDL_CONTROLLER_AXIS_MAX, SDL_CONTROLLER_BUTTON_MAX, 0);
    SDL_Joystick* pad = SDL_GameControllerGetJoystick(SDL_GameControllerOpen(index));
    Input input;
    take_events(input);
    const Bindings bindings;
    SDL_JoystickSetVirtualAxis(pad, SDL_CONTROLLER_AXIS_LEFTX, 3000);
    SDL_JoystickSetVirtualAxis(pad, SDL_CONTROLLER_AXIS_LEFTY, -19660);
    SDL_JoystickSetVirtualAxis(pad, SDL_CONTROLLER_AXIS_RIGHTX, -32768);
    SDL_JoystickSetVirtualAxis(pad, SDL_CONTROLLER_AXIS_TRIGGERRIGHT, 32767);
    SDL_JoystickSetVirtualButton(pad, SDL_CONTROLLER_BUTTON_START, 1);
    take_events(input);
    EXPECT_EQ(bindings.thrust(input).x, 0);
    EXPECT_NEAR(bindings.thrust(input).y, 0.5, 0.01);
    EXPECT_EQ(bindings.aim(input).x, -1);
    EXPECT_TRUE(bindings.was_pressed(Action::Fire, input) && input.escape);

    SDL_JoystickDetachVirtual(index);
    take_events(input);
    EXPECT_EQ(bindings.thrust(input).length() + bindings.strength(Action::Fire, input), 0);
    SDL_Quit();
}

TEST(Controls, ATapWithinOneFrameCountsForThatFrameOnly) {
    Input input;
    for (const Uint32 type : {SDL_KEYDOWN, SDL_KEYUP}) {
        input.take({.key = {.type = type, .keysym = {SDL_SCANCODE_SPACE, ' '}}}, {1, 1});
    }
    EXPECT_EQ(Bindings().strength(Action::Fire, input), 1);
    input.begin_frame();
    EXPECT_EQ(Bindings().strength(Action::Fire, input), 0);
}

TEST(Controls, AKeyThatIsBoundAnewLeavesItsFormerAction) {
    Bindings bindings;
    bindings.bind(Action::Fire, 1, *Control::named("w"));
    EXPECT_EQ(bindings.of(Action::Fire)[1].name(), "W");
    EXPECT_EQ(bindings.label(Action::Up), "Up");
}

TEST(Controls, OwnInputShowsInTheNextFrameWithoutATick) {
    const MatchView view{.time = 10s,
                         .end = 60s,
                         .seat = Seat{1},
                         .tanks = {{.seat = Seat{1}, .health = 1, .tank = {{20, 20}}},
                                   {.seat = Seat{2}, .health = 1, .tank = {{30, 20}}}}};
    const Controls controls{{1, 0}, 2};
    const MatchView shown = look_ahead(view, 0, &controls);
    EXPECT_GT(shown.tanks[0].tank.position.x, 20);
    EXPECT_EQ(shown.tanks[0].tank.aim, 2);
    EXPECT_EQ(shown.tanks[1].tank.position.x, 30);
}

TEST(EffectCues, FollowFromTwoViewsUnlessThereWasAJump) {
    const MatchView before{
        .time = 10s, .end = 60s, .tanks = {{.health = 1}}, .shots = {{.id = {Seat{1}, 1}}}};
    MatchView after{.time = 10020ms,
                    .end = 60s,
                    .tanks = {{}},
                    .shots = {{.id = {Seat{1}, 2}}},
                    .score = {0, 1}};
    std::vector<Sound> sounds;
    for (const EffectCue& cue : cues_between(before, after)) {
        sounds.push_back(cue.sound);
    }
    EXPECT_EQ(sounds, (std::vector{Sound::Shot, Sound::Ricochet, Sound::Explosion, Sound::Groan}));
    after.time = 30s;
    EXPECT_TRUE(cues_between(before, after).empty());
}

TEST(SettingsFile, KeepsEverythingAndNamesAMistake) {
    const ScratchFolder folder;
    Settings settings{.name = "Zoë \"\\",
                      .quality = 1,
                      .full_screen = true,
                      .interface_percent = 80,
                      .volume_percent = 3,
                      .keep_replays = false,
                      .tanks = 16,
                      .match_seconds = 9,
                      .crowd_agents = 1,
                      .host_address = "[::1]:1"};
    settings.remember("example.org:7777");
    settings.bindings.bind(Action::Chat, 2, *Control::named("PAD LEFTX-"));
    ASSERT_TRUE(succeeds(settings.save(folder / "new/settings.toml")));
    EXPECT_TRUE(*Settings::load(folder / "new/settings.toml") == settings);
    EXPECT_TRUE(*Settings::load(folder / "none.toml") == Settings());
    EXPECT_EQ(
        Settings::load(folder.write("a.toml", "\xef\xbb\xbfVersion = 1\r\n\r\nQuality = 'LOW'\r\n"))
            ->quality,
        0);
    EXPECT_TRUE(
        fails_with(Settings::load(folder.write("a.toml", "version = 1\ncontrols.fire = 'Spcae'")),
                   "no key or button named 'Spcae'"));
    EXPECT_TRUE(fails_with(Settings::load(folder.write("a.toml", "version = 2")), "version"));
}

}  // namespace
}  // namespace throng
