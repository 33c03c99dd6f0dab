// The ways into a match: the queue, lobbies, and watching others.
#pragma once

#include "client/desktop/ui/desk.h"

namespace throng::ui {

class PlayPanel {
public:
    /// Into the current panel.
    void draw(const Desk& desk);

private:
    void draw_lobbies(const Desk& desk);
    void draw_new_lobby(const Desk& desk);

    bool making_lobby_ = false;
    std::string name_;
    std::string password_;
    int players_ = 6;
    int seconds_ = 180;
    bool bot_fill_ = true;
};

}  // namespace throng::ui
