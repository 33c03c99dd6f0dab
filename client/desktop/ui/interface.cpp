#include "client/desktop/ui/interface.h"

#include "client/desktop/ui/hud.h"
#include "client/desktop/ui/network_panel.h"
#include "client/desktop/ui/transition_screens.h"

namespace throng::ui {

void Interface::draw(const Desk& desk, int crowd_agents, const StageTimes& times) {
    ImGuiIO& io = ImGui::GetIO();
    if (!settings_.is_listening()) {
        take_escape(desk);
        shows_network_ = shows_network_ != desk.pressed(Action::Network);
        desk.settings.full_screen = desk.settings.full_screen != desk.pressed(Action::FullScreen);
    }
    const char* dialog = draw_dialog(desk);
    const std::string_view screen = dialog != nullptr ? dialog : draw_screen(desk);
    if (shows_network_ && dialog == nullptr) {
        draw_network_panel(desk.situation, crowd_agents, times);
    }
    end_frame(screen.data());

    // Where the arrows drive, they do not also move through the controls.
    const bool drives = screen == "social" || screen == "match" || screen == "cinema";
    io.ConfigFlags =
        ImGuiConfigFlags_NavEnableGamepad | (drives ? 0 : ImGuiConfigFlags_NavEnableKeyboard);
    wants_input_ = !drives || io.WantTextInput;
}

void Interface::take_escape(const Desk& desk) {
    if (!desk.input.escape || ImGui::GetIO().WantTextInput) {
        return;
    }
    if (desk.situation.trouble) {
        desk.network.post(&Backstage::dismiss_trouble);
    } else if (desk.dialog != Dialog::None) {
        desk.dialog = Dialog::None;
    } else if (desk.situation.phase == Phase::Idle && !desk.situation.cinema) {
        front_.go_back();
    } else {
        desk.dialog = Dialog::Menu;
    }
}

const char* Interface::draw_dialog(const Desk& desk) {
    if (const auto& trouble = desk.situation.trouble) {
        if (draw_message("That has not worked", trouble->message)) {
            desk.network.post(&Backstage::dismiss_trouble);
        }
        return "trouble";
    }
    if (desk.dialog == Dialog::Settings) {
        settings_.draw(desk);
        return settings_.is_listening() ? "listening" : "settings";
    }
    if (desk.dialog == Dialog::Menu) {
        draw_menu(desk);
        return "menu";
    }
    return nullptr;
}

const char* Interface::draw_screen(const Desk& desk) {
    const Situation& situation = desk.situation;
    if (const auto& match = desk.outdoors.match()) {
        draw_hud(desk, *match);
    }
    if (situation.cinema) {
        cinema_.draw(desk, *situation.cinema);
        return "cinema";
    }
    if (situation.match) {
        return "match";
    }
    if (situation.results) {
        draw_results(desk);
        return "results";
    }
    if (situation.phase == Phase::Idle) {
        glm::vec2 at = screen_size() - glm::vec2(1.5F * kMargin, 0);
        for (const std::string& message : remarks_) {
            at.y -= 30;
            plate(at, Align::Right, Font::Small, kAmber, as_sentence(message));
        }
        return front_.draw(desk);
    }
    if (situation.phase == Phase::Limbo || situation.phase == Phase::Match) {
        draw_limbo(desk);
        return "limbo";
    }
    if (situation.phase == Phase::Social && situation.venue != Venue::Practice) {
        social_.draw(desk);
        return "social";
    }
    draw_waiting(desk);
    return situation.phase == Phase::Lost ? "lost" : "connecting";
}

}  // namespace throng::ui
