// The figures of the network, the crowd and the frame.
#pragma once

#include "client/desktop/ui/desk.h"

namespace throng::ui {

void draw_network_panel(const Situation& situation, int crowd_agents, const StageTimes& times);

}  // namespace throng::ui
