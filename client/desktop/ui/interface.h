// Picks the screen for the situation, and keeps what screens remember between frames.
#pragma once

#include "client/desktop/ui/cinema_bar.h"
#include "client/desktop/ui/front.h"
#include "client/desktop/ui/settings_screen.h"
#include "client/desktop/ui/social_screen.h"

namespace throng::ui {

class Interface {
public:
    /// Once ImGui has a context.
    Interface() { apply_style(); }

    void draw(const Desk& desk, int crowd_agents, const StageTimes& times);

    /// Stays in a corner of the title screen.
    void remark(const Error& error) { remarks_.insert(error.message); }
    /// Whether the game should take no input, because a field or a dialog does.
    bool wants_input() const { return wants_input_; }
    bool shows_network() const { return shows_network_; }

private:
    void take_escape(const Desk& desk);
    /// These give the screen's name.
    const char* draw_dialog(const Desk& desk);
    const char* draw_screen(const Desk& desk);

    Front front_;
    SocialScreen social_;
    SettingsScreen settings_;
    CinemaBar cinema_;
    std::set<std::string> remarks_;
    bool wants_input_ = false;
    bool shows_network_ = false;
};

}  // namespace throng::ui
