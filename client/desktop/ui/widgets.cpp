#include "client/desktop/ui/widgets.h"

#include "client/desktop/world/arena_solids.h"
#include "shared/log.h"
#include "shared/text.h"

namespace throng::ui {
namespace {

ImVec4 paint(glm::vec3 colour, float alpha = 1) {
    return {colour.r, colour.g, colour.b, alpha};
}

ImFont* font_of(Font font) {
    return ImGui::GetIO().Fonts->Fonts[static_cast<int>(font)];
}

std::string& described() {
    static std::string text;
    return text;
}

bool describe(const char* label, bool result) {
    if (log::enabled(log::Level::Debug) && ImGui::IsItemVisible()) {
        const float scale = ImGui::GetIO().DisplayFramebufferScale.x / 2;
        described() += fmt::format(" |{} @{:.0f} {:.0f}", label,
                                   (ImGui::GetItemRectMin().x + ImGui::GetItemRectMax().x) * scale,
                                   (ImGui::GetItemRectMin().y + ImGui::GetItemRectMax().y) * scale);
    }
    return result;
}

std::string unseen(const char* label) {
    return std::string("##") + label;
}

}  // namespace

void apply_style() {
    ImGuiStyle& style = ImGui::GetStyle();
    style.WindowPadding = {16, 14};
    style.FramePadding = {10, 5};
    style.ItemSpacing = {8, 7};
    style.WindowRounding = 10;
    style.FrameRounding = style.GrabRounding = style.ChildRounding = 5;
    style.WindowBorderSize = 0;
    style.ScrollbarSize = 10;
    constexpr glm::vec3 kSlate{0.22F, 0.28F, 0.34F};
    for (const auto& [parts, colour] :
         std::initializer_list<std::pair<std::vector<ImGuiCol>, ImVec4>>{
             {{ImGuiCol_WindowBg}, paint(kInk, 0.93F)},
             {{ImGuiCol_Text}, paint(kWhite)},
             {{ImGuiCol_TextDisabled}, paint(kGrey * 0.8F)},
             {{ImGuiCol_FrameBg}, paint(kSlate * 0.75F)},
             {{ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive}, paint(kSlate * 0.95F)},
             {{ImGuiCol_Button, ImGuiCol_Header, ImGuiCol_Separator}, paint(kSlate)},
             {{ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered}, paint(kSlate * 1.35F)},
             {{ImGuiCol_ButtonActive, ImGuiCol_HeaderActive}, paint(kSlate * 1.6F)},
             {{ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive, ImGuiCol_NavHighlight},
              paint(kAmber)},
             {{ImGuiCol_SliderGrab}, paint(kAmber, 0.55F)},
             {{ImGuiCol_ScrollbarBg}, paint(kInk, 0)}}) {
        for (const ImGuiCol part : parts) {
            style.Colors[part] = colour;
        }
    }
}

void end_frame(const char* screen) {
    static std::string last;
    const std::string now = screen + std::exchange(described(), "");
    if (std::exchange(last, now) != now) {
        log::debug("on screen: {}", now);
    }
}

glm::vec2 screen_size() {
    return {ImGui::GetIO().DisplaySize.x, ImGui::GetIO().DisplaySize.y};
}

std::string clock_text(Duration time) {
    const auto seconds = std::chrono::ceil<std::chrono::seconds>(time).count();
    return fmt::format("{}:{:02}", seconds / 60, seconds % 60);
}

std::string as_sentence(std::string text) {
    if (!text.empty() && text.front() >= 'a' && text.front() <= 'z') {
        text.front() += 'A' - 'a';
    }
    return text.empty() || text.ends_with('?') || text.ends_with('.') ? text : text + ".";
}

glm::vec3 team_ink(int team) {
    return glm::mix(team_colour(team), kWhite, 0.3F);
}

void box(glm::vec2 corner, glm::vec2 size, glm::vec3 colour, float alpha, float rounding) {
    ImGui::GetBackgroundDrawList()->AddRectFilled(
        {corner.x, corner.y}, {corner.x + size.x, corner.y + size.y},
        ImGui::GetColorU32(paint(colour, alpha)), rounding);
}

void plate(glm::vec2 at, Align align, Font font, glm::vec3 colour, const std::string& text,
           float alpha) {
    const std::string shown = printable(text);
    const float size = kFontSizes[static_cast<size_t>(font)];
    const float wrap = screen_size().x - 4 * kMargin;
    const ImVec2 extent = font_of(font)->CalcTextSizeA(size, FLT_MAX, wrap, shown.c_str());
    const glm::vec2 corner =
        glm::round(at - glm::vec2(extent.x * static_cast<float>(align) / 2, 0));
    const glm::vec2 padding{size * 0.4F, size * 0.15F};
    box(corner - padding, glm::vec2(extent.x, extent.y) + 2.0F * padding, kInk, alpha);
    ImGui::GetBackgroundDrawList()->AddText(font_of(font), size, {corner.x, corner.y},
                                            ImGui::GetColorU32(paint(colour)), shown.c_str(),
                                            nullptr, wrap);
}

void headline(const std::string& text, const std::string& detail, glm::vec3 colour) {
    const glm::vec2 centre = screen_size() * glm::vec2(0.5F, 0.22F);
    plate(centre, Align::Centre, Font::Large, colour, text);
    if (!detail.empty()) {
        plate(centre + glm::vec2(0, 54), Align::Centre, Font::Medium, kWhite, detail);
    }
}

Panel::Panel(const char* name, glm::vec2 anchor, glm::vec2 size, ImGuiWindowFlags flags,
             glm::vec2 offset) {
    const glm::vec2 room = screen_size() - 2 * kMargin;
    const glm::vec2 at = kMargin + anchor * room + offset;
    ImGui::SetNextWindowPos({at.x, at.y}, ImGuiCond_Always, {anchor.x, anchor.y});
    ImGui::SetNextWindowSizeConstraints({size.x, std::min(size.y, room.y)},
                                        {size.x, size.y > 0 ? std::min(size.y, room.y) : room.y});
    ImGui::Begin(name, nullptr,
                 flags | ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_AlwaysAutoResize);
}

void text(const std::string& text, glm::vec3 colour, Font font) {
    ImGui::PushFont(font_of(font));
    ImGui::PushStyleColor(ImGuiCol_Text, paint(colour));
    ImGui::PushTextWrapPos(0);
    ImGui::TextUnformatted(printable(text).c_str());
    ImGui::PopTextWrapPos();
    ImGui::PopStyleColor();
    ImGui::PopFont();
}

void caption(const std::string& text, glm::vec3 colour) {
    ImGui::AlignTextToFramePadding();
    ImGui::TextColored(paint(colour), "%s", printable(text).c_str());
}

void section(const char* title) {
    ImGui::Dummy({0, 2});
    text(title, kAmber, Font::Small);
    ImGui::Separator();
}

void align_right(float width) {
    ImGui::SameLine();
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x - width);
}

bool button(const char* label, const ButtonLook& look) {
    ImGui::BeginDisabled(!look.enabled);
    ImGui::PushFont(font_of(look.tall ? Font::Medium : Font::Body));
    if (look.primary) {
        ImGui::PushStyleColor(ImGuiCol_Button, paint(kAmber * 0.9F));
        ImGui::PushStyleColor(ImGuiCol_ButtonHovered, paint(kAmber));
        ImGui::PushStyleColor(ImGuiCol_ButtonActive, paint(kWhite));
        ImGui::PushStyleColor(ImGuiCol_Text, paint(kInk));
    }
    const bool pressed =
        ImGui::Button(label, {look.width < 0 ? -FLT_MIN : look.width, look.tall ? 44.0F : 0.0F});
    ImGui::PopStyleColor(look.primary ? 4 : 0);
    ImGui::PopFont();
    ImGui::EndDisabled();
    return look.enabled && describe(label, pressed);
}

bool choice(const char* label, bool chosen, int count) {
    const float gap = ImGui::GetStyle().ItemSpacing.x;
    const float line = ImGui::GetWindowContentRegionMax().x - ImGui::GetWindowContentRegionMin().x;
    const float width = std::floor((line + gap) / static_cast<float>(count) - gap);
    const bool pressed = button(label, {.width = width, .primary = chosen});
    if (ImGui::GetItemRectMax().x + width <
        ImGui::GetWindowPos().x + ImGui::GetWindowContentRegionMax().x) {
        ImGui::SameLine();
    }
    return pressed;
}

bool row(const char* label, bool chosen) {
    const float start = ImGui::GetCursorPosX();
    const bool picked = describe(
        label, ImGui::Selectable(unseen(label).c_str(), chosen, 0, {0, ImGui::GetFrameHeight()}));
    ImGui::SameLine(start + 6);
    return picked;
}

bool field(const char* label, std::string& value, const char* hint, size_t most_bytes,
           ImGuiInputTextFlags flags) {
    std::string buffer = value;
    buffer.resize(std::max(most_bytes, value.size()) + 1);
    ImGui::InputTextWithHint(unseen(label).c_str(), hint, buffer.data(), buffer.size(), flags);
    value = buffer.substr(0, buffer.find('\0'));
    const auto pressed = [](ImGuiKey key) {
        return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key), false);
    };
    return describe(label, ImGui::IsItemDeactivated() &&
                               (pressed(ImGuiKey_Enter) || pressed(ImGuiKey_KeyPadEnter)));
}

bool slider(const char* label, int& value, int least, int most, const char* format,
            ImGuiSliderFlags flags) {
    return describe(label, ImGui::SliderInt(unseen(label).c_str(), &value, least, most, format,
                                            flags | ImGuiSliderFlags_AlwaysClamp));
}

bool checkbox(const char* label, bool& value) {
    return describe(label, ImGui::Checkbox(label, &value));
}

void prompt(const char* label, float width) {
    caption(label, kGrey);
    ImGui::SameLine(width);
    ImGui::SetNextItemWidth(-FLT_MIN);
}

}  // namespace throng::ui
