// What the player owns, the open offers, and making one.
#pragma once

#include "client/desktop/ui/desk.h"

namespace throng::ui {

class TradePanel {
public:
    void begin_with(const std::string& partner) {
        amounts_.clear();
        partner_ = partner;
    }
    /// Into the current panel.
    void draw(const Desk& desk);

private:
    void draw_amounts(const AccountRecord& record);
    wire::Offer offer() const;

    std::string partner_;
    /// What we give and what we get, by "money" or the kind of item.
    std::map<std::string, std::array<int, 2>> amounts_;
};

}  // namespace throng::ui
