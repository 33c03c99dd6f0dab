// The social space: name plates, chat, and the panel for playing, people, trade and the ranking.
#pragma once

#include "client/desktop/ui/play_panel.h"
#include "client/desktop/ui/trade_panel.h"

namespace throng::ui {

class SocialScreen {
public:
    void draw(const Desk& desk);

private:
    enum class Page { Play, People, Trade, Ranking };

    void draw_names(const Desk& desk, const Plaza& plaza);
    void draw_chat(const Desk& desk);
    void draw_side(const Desk& desk);
    void draw_people(const Desk& desk);
    void draw_person(const Desk& desk);
    void refresh(const Desk& desk);

    Page page_ = Page::Play;
    double refreshed_ = -1e9;
    PlayPanel play_;
    TradePanel trade_;
    std::string person_;
    std::string whisper_;
    std::string line_;
    bool starts_typing_ = false;
    uint64_t lines_seen_ = 0;
    /// What each has said last, and when.
    std::map<std::string, std::pair<std::string, double>> bubbles_;
};

}  // namespace throng::ui
