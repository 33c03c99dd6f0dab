// The screens that lead from one place to another.
#pragma once

#include "client/desktop/ui/desk.h"

namespace throng::ui {

/// While connecting, and while the server is lost.
void draw_waiting(const Desk& desk);
void draw_limbo(const Desk& desk);
void draw_results(const Desk& desk);
void draw_menu(const Desk& desk);
/// True once it is dismissed.
bool draw_message(const char* title, const std::string& message);

/// Both teams, with the most points first. It goes into the current panel.
void draw_teams(std::vector<TankView> tanks, const std::map<Seat, std::string>& names,
                std::optional<Seat> own);

}  // namespace throng::ui
