// An X server of the test's own, and the game's window on it as a player would use it.
#pragma once

#include "support/programs.h"

namespace throng {

class XScreen {
public:
    static constexpr int kWidth = 1280;
    static constexpr int kHeight = 720;

    XScreen();

    void xdotool(const Arguments& arguments) const;
    /// How many pixels pass `wanted(red, green, blue)`.
    int count_pixels(const std::function<bool(int, int, int)>& wanted) const;
    /// Into the folder THRONG_SCREENSHOTS, if that is set, in xwd's format.
    void keep_picture(const std::string& name) const;

    /// With the validation layers, and without sound.
    Arguments environment;

private:
    std::string dump() const;

    Child server_;
};

/// It finds the controls by what the game's debug log says is on the screen.
class GameWindow {
public:
    GameWindow(const XScreen& screen, const Arguments& arguments,
               const Arguments& environment = {});

    /// Waits for that screen, with that control on it if one is named.
    testing::AssertionResult shows(const std::string& name, const std::string& control = "");
    /// Waits for the control. `across` is in pixels from its middle.
    testing::AssertionResult click(const std::string& control, int across = 0);
    /// Replaces what a field has.
    testing::AssertionResult fill(const std::string& field, const std::string& text);
    /// Waits until `seen` holds, for as long as the game runs.
    testing::AssertionResult eventually(const std::function<bool()>& seen);
    /// Through the menu, and without a complaint from the validation layers.
    testing::AssertionResult quits();

    Child process;

private:
    std::string on_screen() const;

    const XScreen& screen_;
};

}  // namespace throng
