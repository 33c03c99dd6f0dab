// The text and symbols over the picture: score, clock, names, what to do next. Players' names are
// drawn as plain text, never as a format or a widget's label.
#pragma once

#include "client/desktop/camera.h"
#include "client/desktop/player_thread.h"

namespace throng {

struct HudFrame {
    const Situation& situation;
    const Camera& camera;
    float ahead;  ///< See build_scenery().
    bool show_players;
    std::string server;
    int crowd_agents;
};

/// The fonts that draw_hud() expects, in pixels and in this order.
std::vector<float> hud_font_sizes();

/// Call between ImGui's NewFrame() and Render().
void draw_hud(const HudFrame& frame);

}  // namespace throng
