// Where the player changes the Settings.
#pragma once

#include "client/desktop/ui/desk.h"

namespace throng::ui {

class SettingsScreen {
public:
    void draw(const Desk& desk);
    /// Whether it waits for the key or button to bind, and so wants all input.
    bool is_listening() const { return listening_.has_value(); }

private:
    void draw_controls(const Desk& desk);
    void listen(const Desk& desk);

    int page_ = 0;
    int interface_percent_ = 0;  ///< While its slider is held, which must not move meanwhile.
    std::optional<std::pair<Action, size_t>> listening_;
};

}  // namespace throng::ui
