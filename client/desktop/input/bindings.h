// Which controls do what.
#pragma once

#include <array>

#include "client/desktop/input/input.h"
#include "sim/arena/arena.h"

namespace throng {

enum class Action {
    Up,
    Down,
    Left,
    Right,
    Fire,
    Lure,
    AimUp,
    AimDown,
    AimLeft,
    AimRight,
    ZoomIn,
    ZoomOut,
    Players,
    Network,
    Chat,
    Pause,
    FullScreen
};

struct ActionInfo {
    const char* key;  ///< In the settings' file.
    const char* label;
    std::array<const char*, 3> usual;
};

/// In the order of Action.
inline constexpr std::array<ActionInfo, 17> kActions{{
    {"up", "Drive up", {"W", "Up", "Pad lefty-"}},
    {"down", "Drive down", {"S", "Down", "Pad lefty+"}},
    {"left", "Drive left", {"A", "Left", "Pad leftx-"}},
    {"right", "Drive right", {"D", "Right", "Pad leftx+"}},
    {"fire", "Fire", {"Mouse left", "Space", "Pad righttrigger+"}},
    {"lure", "Drop a lure", {"E", "Mouse right", "Pad lefttrigger+"}},
    {"aim_up", "Aim up", {"", "", "Pad righty-"}},
    {"aim_down", "Aim down", {"", "", "Pad righty+"}},
    {"aim_left", "Aim left", {"", "", "Pad rightx-"}},
    {"aim_right", "Aim right", {"", "", "Pad rightx+"}},
    {"zoom_in", "Zoom in", {"=", "", "Pad rightshoulder"}},
    {"zoom_out", "Zoom out", {"-", "", "Pad leftshoulder"}},
    {"players", "Show the players", {"Tab", "", "Pad y"}},
    {"network", "Show the network", {"F3", "", "Pad back"}},
    {"chat", "Chat", {"Return", "", ""}},
    {"pause", "Pause a replay", {"Space", "P", "Pad x"}},
    {"full_screen", "Full screen", {"F11", "", ""}},
}};

class Bindings {
public:
    using Slots = std::array<Control, 3>;

    /// The usual ones.
    Bindings();

    Slots& of(Action action) { return slots_[static_cast<size_t>(action)]; }
    const Slots& of(Action action) const { return slots_[static_cast<size_t>(action)]; }
    /// Takes the control from any action that it would clash with.
    void bind(Action action, size_t slot, Control control);
    /// Of its first control, for hints.
    std::string label(Action action) const;

    float strength(Action action, const Input& input) const;
    bool was_pressed(Action action, const Input& input) const;
    /// These two are of length up to one.
    Vec2 thrust(const Input& input) const { return direction(Action::Up, input); }
    Vec2 aim(const Input& input) const { return direction(Action::AimUp, input); }

    friend bool operator==(const Bindings&, const Bindings&) = default;

private:
    Vec2 direction(Action up, const Input& input) const;

    std::array<Slots, kActions.size()> slots_;
};

}  // namespace throng
