// The screens before a login: the title, the servers, and the replays.
#pragma once

#include "client/desktop/ui/desk.h"

namespace throng::ui {

/// The command line's options with the player's settings, and nothing about a server yet.
Visiting visit_as_set(const ClientOptions& options, const Settings& settings);

class Front {
public:
    /// Gives the screen's name.
    const char* draw(const Desk& desk);
    void go_back() { page_ = Page::Title; }

private:
    enum class Page { Title, Servers, Replays };

    struct Replay {
        std::filesystem::path file;
        std::time_t written;
        uintmax_t bytes;
    };

    void draw_title(const Desk& desk);
    void draw_servers(const Desk& desk);
    void draw_listing(const Listing& listing);
    void draw_replays(const Desk& desk);
    void look_up(const Desk& desk);
    void log_in(const Desk& desk, bool registers);
    void find_replays(const std::filesystem::path& folder);

    Page page_ = Page::Title;
    std::string address_;
    std::string chosen_server_;  ///< Empty: the best.
    std::string password_;
    std::vector<Replay> replays_;  ///< The newest first.
};

}  // namespace throng::ui
