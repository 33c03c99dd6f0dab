// The game's look, on Dear ImGui. Players' texts go through text() or plate(), which never take
// them as a format or a label.
#pragma once

#include <imgui.h>

#include <string>
#include <vector>

#include <glm/glm.hpp>

#include "shared/time.h"

namespace throng::ui {

constexpr glm::vec3 kWhite{0.96F};
constexpr glm::vec3 kGrey{0.70F, 0.73F, 0.76F};
constexpr glm::vec3 kAmber{1, 0.80F, 0.32F};
constexpr glm::vec3 kGreen{0.50F, 0.86F, 0.50F};
constexpr glm::vec3 kInk{0.05F, 0.07F, 0.09F};
constexpr float kMargin = 14;

enum class Font { Body, Small, Medium, Large, Title };
/// In that order.
inline const std::vector<float> kFontSizes{18, 15, 22, 36, 88};

enum class Align { Left, Centre, Right };

/// Once there is a context.
void apply_style();
/// With the debug log on, says what the screen shows whenever that changes, and where its controls
/// are in pixels. Tests find them by that.
void end_frame(const char* screen);

glm::vec2 screen_size();
std::string clock_text(Duration time);
/// With a capital letter and a full stop.
std::string as_sentence(std::string text);
/// The team's colour, light enough to read.
glm::vec3 team_ink(int team);

// Behind all panels.
void box(glm::vec2 corner, glm::vec2 size, glm::vec3 colour, float alpha, float rounding = 6);
/// Text on a dark plate. `at` is on its top edge.
void plate(glm::vec2 at, Align align, Font font, glm::vec3 colour, const std::string& text,
           float alpha = 0.75F);
void headline(const std::string& text, const std::string& detail, glm::vec3 colour = kWhite);

/// What follows is in it, until it is destroyed.
class Panel {
public:
    /// `anchor` is the same share of the screen and of the panel. A height of zero fits the
    /// content.
    Panel(const char* name, glm::vec2 anchor, glm::vec2 size, ImGuiWindowFlags flags = 0,
          glm::vec2 offset = {});
    Panel(const Panel&) = delete;
    Panel& operator=(const Panel&) = delete;
    ~Panel() { ImGui::End(); }
};

// In a panel.
void text(const std::string& text, glm::vec3 colour = kWhite, Font font = Font::Body);
/// As high as a button, and never wrapped.
void caption(const std::string& text, glm::vec3 colour = kWhite);
void section(const char* title);
/// The next control goes that far from the right edge, on the same line.
void align_right(float width);

struct ButtonLook {
    float width = 0;  ///< Zero fits the label, and -1 fills the line.
    bool primary = false;
    bool enabled = true;
    bool tall = false;
};
bool button(const char* label, const ButtonLook& look = {});
/// One of a row of `count`.
bool choice(const char* label, bool chosen, int count);
/// A row that can be picked. `label` names it for tests only.
bool row(const char* label, bool chosen);
/// True on Enter.
bool field(const char* label, std::string& value, const char* hint, size_t most_bytes,
           ImGuiInputTextFlags flags = 0);
bool slider(const char* label, int& value, int least, int most, const char* format,
            ImGuiSliderFlags flags = 0);
bool checkbox(const char* label, bool& value);
/// The label of the next control, which then fills the line.
void prompt(const char* label, float width = 130);

}  // namespace throng::ui
