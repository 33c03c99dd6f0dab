// Works out when a window's updates were sent, from when they came and where they lie.
//
// Updates leave at a steady rate. One that overtakes another makes a zigzag, and a lost one makes a
// step of twice its neighbours' length. With those undone, each update has its number, and the
// least delayed of them lie on a line whose slope is the true interval.
#pragma once

#include "security/cheat/series.h"

namespace throng::cheat {

/// Times count from the first arrival, and lengths are in seconds at the game's top speed.
struct Timeline {
    Timeline(const Window& window, const MotionLimits& limits);

    double chord(size_t from, size_t to) const;
    /// How many updates there are in that time: from one, to a third of the window's.
    size_t updates_in(double seconds) const;

    size_t last;  ///< The index of the last update.
    std::array<Sighting, Window::kMostSightings> seen;
    size_t strays = 0;          ///< That have been left out.
    double rough_interval = 0;  ///< The usual wait, which losses lengthen.
    double interval = 0;
    Series steps;    ///< From each update to the next.
    Series numbers;  ///< Of each update, counting the lost ones.
    Series delays;   ///< Of each update, but for a constant.
    Series slopes;   ///< Estimates of the interval, along the window.

private:
    void drop_strays();
    void undo_reordering();
    void number_updates();
    void fit_interval();
    void find_delays();
};

}  // namespace throng::cheat
