// The controls of a replay, or of a match that is being watched.
#pragma once

#include "client/desktop/ui/desk.h"

namespace throng::ui {

class CinemaBar {
public:
    void draw(const Desk& desk, const CinemaView& cinema);

private:
    void draw_timeline(const Desk& desk, const CinemaView& cinema);

    std::optional<int> dragged_;  ///< In tenths of a second.
};

}  // namespace throng::ui
