// What the keyboard, the mouse and the gamepads have done since the last frame.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <glm/glm.hpp>

union SDL_Event;

namespace throng {

/// A key, a button, or one direction of a stick.
struct Control {
    enum class Kind { None, Key, Mouse, PadButton, PadAxis };

    /// As name() gives it, in any letter case. An empty name is no control.
    static std::optional<Control> named(std::string_view name);
    /// Such as "W", "Mouse left", "Pad a" or "Pad leftx-". Keys go by their place on a US keyboard.
    std::string name() const;
    /// For players: what is printed on the key, or such as "Left stick up".
    std::string label() const;
    bool is_on_pad() const { return kind == Kind::PadButton || kind == Kind::PadAxis; }

    friend auto operator<=>(const Control&, const Control&) = default;

    Kind kind = Kind::None;
    int code = 0;  ///< SDL's. For an axis, twice that, plus one for its negative direction.
};

struct Input {
    /// Forgets what holds for one frame only.
    void begin_frame();
    /// False if the frame should take no more events: an interface must see a press before its
    /// release, however slow the frames are.
    bool take(const SDL_Event& event, glm::vec2 window_size);

    /// From 0 to 1. One that has been pressed and released within the frame counts.
    float strength(Control control) const;
    bool was_pressed(Control control) const;

    bool dragging() const;
    bool panning() const;
    /// Right, up, and Page Up.
    glm::vec3 arrows() const;

    bool quit = false;
    bool escape = false;      ///< Or a gamepad's Start.
    glm::vec2 pointer{0.5F};  ///< From (0, 0) at the top left to (1, 1).
    bool pointer_moved = false;
    float zoom = 0;
    std::string typed;  ///< The ASCII keys that went down, in lower case.
    std::vector<Control> pressed;
    std::map<Control, float> held;

private:
    void set(Control control, float value);
};

}  // namespace throng
