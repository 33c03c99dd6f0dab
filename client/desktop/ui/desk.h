// What every screen works with, for one frame.
#pragma once

#include "client/desktop/backstage/network_thread.h"
#include "client/desktop/settings.h"
#include "client/desktop/ui/widgets.h"
#include "client/desktop/world/outdoors.h"

namespace throng::ui {

/// What lies over the screen, if anything.
enum class Dialog { None, Menu, Settings };

struct Desk {
    const Situation& situation;
    const Input& input;
    const ClientOptions& options;
    NetworkThread& network;
    Outdoors& outdoors;
    Settings& settings;
    Dialog& dialog;
    bool& quit;

    /// `fill` makes a request, which then goes to the server.
    template <typename Fill>
    void ask(Fill fill) const {
        wire::SocialRequest request;
        fill(request);
        network.post(&Backstage::ask, request);
    }

    /// Unless it is being typed.
    bool pressed(Action action) const {
        return !ImGui::GetIO().WantTextInput && settings.bindings.was_pressed(action, input);
    }
};

}  // namespace throng::ui
