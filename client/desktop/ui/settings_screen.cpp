#include "client/desktop/ui/settings_screen.h"

#include "protocol/lobby/limits.h"

namespace throng::ui {
namespace {

constexpr float kPromptWidth = 170;

void draw_general(Settings& settings, int& interface_percent) {
    constexpr std::array kLabels{"Low", "Medium", "High", "Automatic"};
    constexpr std::array kMeanings{
        "Plain grass and sky, few trees, little detail. For software drivers.",
        "Clouds, textured grass, and detailed birds and ants up close.",
        "Also thick woods, more detail, and a shadow for every bird.",
        "Low on a software driver, and high on a graphics card."};
    section("Quality");
    for (int quality = 0; quality < std::ssize(kLabels); ++quality) {
        settings.quality = choice(kLabels[quality], settings.quality == quality, kLabels.size())
                               ? quality
                               : settings.quality;
    }
    text(kMeanings.at(settings.quality), kGrey, Font::Small);
    section("Screen and sound");
    checkbox("Full screen", settings.full_screen);
    prompt("Interface size", kPromptWidth);
    slider("Interface size", interface_percent, 50, 120, "%d%%");
    if (ImGui::IsItemDeactivatedAfterEdit()) {
        settings.interface_percent = interface_percent;
    } else if (!ImGui::IsItemActive()) {
        interface_percent = settings.interface_percent;
    }
    prompt("Volume", kPromptWidth);
    slider("Volume", settings.volume_percent, 0, 100, "%d%%");
    checkbox("Keep a replay of each match", settings.keep_replays);
}

void draw_own_games(Settings& settings) {
    section("For practice and for hosting");
    prompt("Tanks", kPromptWidth);
    slider("Tanks", settings.tanks, 2, kMaxMembers, "%d");
    prompt("Length", kPromptWidth);
    slider("Length", settings.match_seconds, 30, kMaxMatchSeconds, "%d s",
           ImGuiSliderFlags_Logarithmic);
    prompt("Birds", kPromptWidth);
    slider("Birds", settings.crowd_agents, 1000, kMaxMatchAgents, "%d",
           ImGuiSliderFlags_Logarithmic);
    text(
        "Every player's computer simulates all the birds. Ctrl and a click lets you type a number.",
        kGrey, Font::Small);
    prompt("Host on", kPromptWidth);
    field("Host on", settings.host_address, "[::]:7777", 256);
    text(
        "[::] is every network of this computer. Friends outside yours need this UDP port "
        "forwarded to it by your router.",
        kGrey, Font::Small);
}

}  // namespace

void SettingsScreen::draw(const Desk& desk) {
    if (listening_) {
        listen(desk);
        return;
    }
    constexpr std::array kPages{"General", "Controls", "Own games"};
    const Panel panel("settings", glm::vec2(0.5F), {700, 0});
    text("Settings", kWhite, Font::Large);
    for (int page = 0; page < std::ssize(kPages); ++page) {
        page_ = choice(kPages[page], page_ == page, kPages.size()) ? page : page_;
    }
    ImGui::BeginChild(kPages.at(page_), {0, std::min(screen_size().y - 220, 400.0F)}, false,
                      ImGuiWindowFlags_NavFlattened);
    if (page_ == 0) {
        draw_general(desk.settings, interface_percent_);
    } else if (page_ == 1) {
        draw_controls(desk);
    } else {
        draw_own_games(desk.settings);
    }
    ImGui::EndChild();
    if (button("Done", {.width = 140, .primary = true, .tall = true})) {
        desk.dialog = Dialog::None;
    }
    if (page_ == 1) {
        align_right(220);
        if (button("Usual controls", {.width = 220, .tall = true})) {
            desk.settings.bindings = {};
        }
    }
}

void SettingsScreen::draw_controls(const Desk& desk) {
    for (size_t index = 0; index < kActions.size(); ++index) {
        const auto action = static_cast<Action>(index);
        const Bindings::Slots& slots = desk.settings.bindings.of(action);
        caption(kActions[index].label, kGrey);
        for (size_t slot = 0; slot < slots.size(); ++slot) {
            ImGui::SameLine(170 + 150 * static_cast<float>(slot));
            const std::string label =
                fmt::format("{} ###{} {}", slots[slot].label(), kActions[index].key, slot);
            if (button(label.c_str(), {.width = slot == 2 ? 182.0F : 142.0F})) {
                listening_ = {action, slot};
            }
        }
    }
}

void SettingsScreen::listen(const Desk& desk) {
    const Panel panel("listening", glm::vec2(0.5F), {520, 0});
    text(kActions[static_cast<size_t>(listening_->first)].label, kWhite, Font::Large);
    text("Press a key or a button, or move a stick. Backspace leaves it empty, and Esc as it is.",
         kGrey);
    if (!desk.input.escape && !desk.input.pressed.empty()) {
        const Control control = desk.input.pressed.front();
        const bool empties = control.name().empty() || control.name() == "Backspace";
        desk.settings.bindings.bind(listening_->first, listening_->second,
                                    empties ? Control() : control);
    }
    if (!desk.input.pressed.empty()) {
        listening_.reset();
    }
}

}  // namespace throng::ui
