#include "client/desktop/input/input.h"

#include <SDL.h>

#include <algorithm>
#include <array>

#include "shared/text.h"

namespace throng {
namespace {

using Kind = Control::Kind;

constexpr std::array kMouseNames{"", "left", "middle", "right", "back", "forward"};
constexpr float kDeadZone = 0.2F;

float beyond_dead_zone(float value) {
    return std::clamp((value - kDeadZone) / (1 - kDeadZone), 0.0F, 1.0F);
}

std::string or_empty(const char* text) {
    return text != nullptr ? text : "";
}

}  // namespace

std::optional<Control> Control::named(std::string_view name) {
    const std::string wanted = lower_case(trim(name));
    for (const auto& [kind, count] : std::initializer_list<std::pair<Kind, int>>{
             {Kind::None, 1},
             {Kind::Key, SDL_NUM_SCANCODES},
             {Kind::Mouse, kMouseNames.size()},
             {Kind::PadButton, SDL_CONTROLLER_BUTTON_MAX},
             {Kind::PadAxis, 2 * SDL_CONTROLLER_AXIS_MAX}}) {
        for (int code = 0; code < count; ++code) {
            if (lower_case(Control{kind, code}.name()) == wanted) {
                return Control{kind, code};
            }
        }
    }
    return std::nullopt;
}

std::string Control::name() const {
    switch (kind) {
    case Kind::Key:
        return SDL_GetScancodeName(static_cast<SDL_Scancode>(code));
    case Kind::Mouse:
        return std::string("Mouse ") + kMouseNames.at(code);
    case Kind::PadButton:
        return "Pad " + or_empty(SDL_GameControllerGetStringForButton(
                            static_cast<SDL_GameControllerButton>(code)));
    case Kind::PadAxis:
        return "Pad " +
               or_empty(SDL_GameControllerGetStringForAxis(
                   static_cast<SDL_GameControllerAxis>(code / 2))) +
               (code % 2 == 0 ? "+" : "-");
    default:
        return "";
    }
}

std::string Control::label() const {
    // In the order of SDL's codes.
    static constexpr std::array kAxes{"Left stick right",  "Left stick left",
                                      "Left stick down",   "Left stick up",
                                      "Right stick right", "Right stick left",
                                      "Right stick down",  "Right stick up",
                                      "Left trigger",      "",
                                      "Right trigger",     ""};
    static constexpr std::array kButtons{"Pad A",
                                         "Pad B",
                                         "Pad X",
                                         "Pad Y",
                                         "Pad Back",
                                         "Pad Guide",
                                         "Pad Start",
                                         "Left stick click",
                                         "Right stick click",
                                         "Left shoulder",
                                         "Right shoulder",
                                         "D-pad up",
                                         "D-pad down",
                                         "D-pad left",
                                         "D-pad right"};
    if (kind == Kind::PadAxis && code < std::ssize(kAxes)) {
        return kAxes[code];
    }
    if (kind == Kind::PadButton && code < std::ssize(kButtons)) {
        return kButtons[code];
    }
    const std::string printed =
        kind == Kind::Key ? SDL_GetKeyName(SDL_GetKeyFromScancode(static_cast<SDL_Scancode>(code)))
                          : "";
    return printed.empty() ? name() : printed;
}

void Input::begin_frame() {
    escape = pointer_moved = false;
    zoom = 0;
    typed.clear();
    pressed.clear();
}

bool Input::take(const SDL_Event& event, glm::vec2 window_size) {
    switch (event.type) {
    case SDL_QUIT:
        quit = true;
        return true;
    case SDL_KEYDOWN:
    case SDL_KEYUP: {
        const SDL_Keysym& key = event.key.keysym;
        const bool goes_down = event.type == SDL_KEYDOWN && event.key.repeat == 0;
        const bool is_text = key.sym >= ' ' && key.sym <= '~';
        set({Kind::Key, key.scancode}, event.type == SDL_KEYDOWN ? 1 : 0);
        typed.append(goes_down && is_text ? 1 : 0, static_cast<char>(key.sym));
        escape = escape || (goes_down && key.scancode == SDL_SCANCODE_ESCAPE);
        return !goes_down || (is_text && (key.mod & KMOD_CTRL) == 0);
    }
    case SDL_MOUSEMOTION:
        pointer = glm::vec2(event.motion.x, event.motion.y) / window_size;
        pointer_moved = true;
        return true;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        pointer = glm::vec2(event.button.x, event.button.y) / window_size;
        if (event.button.button < kMouseNames.size()) {
            set({Kind::Mouse, event.button.button}, event.type == SDL_MOUSEBUTTONDOWN ? 1 : 0);
        }
        return false;
    case SDL_MOUSEWHEEL:
        zoom += static_cast<float>(event.wheel.y);
        return true;
    case SDL_CONTROLLERBUTTONDOWN:
    case SDL_CONTROLLERBUTTONUP:
        set({Kind::PadButton, event.cbutton.button}, event.cbutton.state);
        escape = escape || was_pressed({Kind::PadButton, SDL_CONTROLLER_BUTTON_START});
        return true;
    case SDL_CONTROLLERAXISMOTION: {
        const float value = static_cast<float>(event.caxis.value) / SDL_JOYSTICK_AXIS_MAX;
        set({Kind::PadAxis, 2 * event.caxis.axis}, beyond_dead_zone(value));
        set({Kind::PadAxis, 2 * event.caxis.axis + 1}, beyond_dead_zone(-value));
        return true;
    }
    case SDL_CONTROLLERDEVICEREMOVED:
        std::erase_if(held, [](const auto& entry) { return entry.first.is_on_pad(); });
        return true;
    default:
        return true;
    }
}

void Input::set(Control control, float value) {
    if (std::exchange(held[control], value) <= 0.5F && value > 0.5F) {
        pressed.push_back(control);
    }
}

float Input::strength(Control control) const {
    const auto found = held.find(control);
    const float now = found != held.end() ? found->second : 0;
    return now == 0 && was_pressed(control) ? 1 : now;
}

bool Input::was_pressed(Control control) const {
    return std::find(pressed.begin(), pressed.end(), control) != pressed.end();
}

bool Input::dragging() const {
    return strength({Kind::Mouse, SDL_BUTTON_LEFT}) > 0;
}

bool Input::panning() const {
    return strength({Kind::Mouse, SDL_BUTTON_RIGHT}) > 0;
}

glm::vec3 Input::arrows() const {
    const auto between = [this](SDL_Scancode more, SDL_Scancode less) {
        return strength({Kind::Key, more}) - strength({Kind::Key, less});
    };
    return {between(SDL_SCANCODE_RIGHT, SDL_SCANCODE_LEFT),
            between(SDL_SCANCODE_UP, SDL_SCANCODE_DOWN),
            between(SDL_SCANCODE_PAGEUP, SDL_SCANCODE_PAGEDOWN)};
}

}  // namespace throng
