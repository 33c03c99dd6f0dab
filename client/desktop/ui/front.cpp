#include "client/desktop/ui/front.h"

#include <fmt/chrono.h>

#include "protocol/lobby/limits.h"
#include "shared/text.h"

namespace throng::ui {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMostReplaysListed = 200;

fs::path replay_folder(const ClientOptions& options) {
    return options.replays.empty() ? fs::path(options.profile) / "replays"
                                   : fs::path(options.replays);
}

void start_own_game(const Desk& desk, Venue venue) {
    const Settings& settings = desk.settings;
    const int players = venue == Venue::Practice ? 1 : 2;
    Visiting visiting = visit_as_set(desk.options, settings);
    visiting.venue = venue;
    visiting.options.password.clear();
    visiting.own_game = {players, settings.tanks - players, settings.match_seconds,
                         settings.crowd_agents};
    if (venue == Venue::Hosted) {
        visiting.own_game.listen = settings.host_address;
    }
    desk.network.post(&Backstage::visit, visiting);
}

std::string complete_address(const std::string& typed) {
    const std::string address(trim(typed));
    return address.find(':') == std::string::npos || address.ends_with(']') ? address + ":7777"
                                                                            : address;
}

}  // namespace

Visiting visit_as_set(const ClientOptions& options, const Settings& settings) {
    Visiting visiting{options};
    visiting.options.name = trim(settings.name);
    visiting.options.replays =
        settings.keep_replays ? replay_folder(options).string() : options.replays;
    return visiting;
}

const char* Front::draw(const Desk& desk) {
    if (page_ == Page::Servers) {
        draw_servers(desk);
        return "servers";
    }
    if (page_ == Page::Replays) {
        draw_replays(desk);
        return "replays";
    }
    draw_title(desk);
    return "title";
}

void Front::draw_title(const Desk& desk) {
    const Panel panel("title", {0, 0.5F}, {392, 0}, 0, {50, 0});
    text("THRONG", kWhite, Font::Title);
    text("Capture the flag, among the birds", kGrey);
    ImGui::Dummy({0, 6});
    prompt("Your name", 125);
    field("Name", desk.settings.name, "", kMaxNameBytes);
    const ButtonLook look{.width = -1,
                          .enabled = static_cast<bool>(check_name(trim(desk.settings.name))),
                          .tall = true};
    if (button("Practice with bots", {-1, true, look.enabled, true})) {
        start_own_game(desk, Venue::Practice);
    }
    if (button("Play online", {.width = -1, .tall = true})) {
        page_ = Page::Servers;
        address_ = desk.settings.servers.empty() ? address_ : desk.settings.servers.front();
        look_up(desk);
    }
    if (button("Host a game for friends", look)) {
        start_own_game(desk, Venue::Hosted);
    }
    if (choice("Replays", false, 3)) {
        page_ = Page::Replays;
        find_replays(replay_folder(desk.options));
    }
    if (choice("Settings", false, 3)) {
        desk.dialog = Dialog::Settings;
    }
    desk.quit = choice("Quit", false, 3);
}

void Front::look_up(const Desk& desk) {
    chosen_server_.clear();
    if (!trim(address_).empty()) {
        desk.network.post(&Backstage::list_servers, complete_address(address_));
    }
}

void Front::draw_servers(const Desk& desk) {
    const Panel panel("servers", glm::vec2(0.5F), {620, 0});
    text("Play online", kWhite, Font::Large);
    prompt("Address");
    ImGui::SetNextItemWidth(-108);
    const bool entered =
        field("Address", address_, "such as example.org or 192.168.1.20:7777", 512);
    ImGui::SameLine();
    if (button("Look up", {.width = -1}) || entered) {
        look_up(desk);
    }
    for (const std::string& recent : desk.settings.servers) {
        if (recent == complete_address(address_)) {
            continue;
        }
        ImGui::PushID(&recent);
        if (row("Recent", false)) {
            address_ = recent;
            look_up(desk);
        }
        caption("Earlier: " + recent, kGrey);
        ImGui::PopID();
    }
    section("Servers");
    const Listing& listing = desk.situation.listing;
    draw_listing(listing.address == complete_address(address_) ? listing : Listing());

    section("Account");
    prompt("Name");
    field("Name", desk.settings.name, "", kMaxNameBytes);
    prompt("Password");
    const bool submitted = field("Password", password_, "optional; 8 characters or more",
                                 kMaxPasswordBytes, ImGuiInputTextFlags_Password);
    text(
        "Without a password, this computer makes one up and keeps it. Choose your own to log in "
        "from others too.",
        kGrey, Font::Small);
    const bool ready = !trim(address_).empty() && check_name(trim(desk.settings.name)) &&
                       (password_.empty() || check_password(password_));
    if (button("Log in", {190, true, ready, true}) || (submitted && ready)) {
        log_in(desk, false);
    }
    ImGui::SameLine();
    if (button("Register", {190, false, ready, true})) {
        log_in(desk, true);
    }
    align_right(120);
    if (button("Back", {.width = 120, .tall = true})) {
        go_back();
    }
}

void Front::draw_listing(const Listing& listing) {
    ImGui::BeginChild("listing", {0, 110}, false, ImGuiWindowFlags_NavFlattened);
    if (listing.servers.empty()) {
        text(listing.under_way ? "Asking…"
             : listing.address.empty()
                 ? "Enter the address of a server, or of a friend who hosts a game."
             : listing.trouble.empty() ? "No server is running there."
                                       : as_sentence(listing.trouble),
             listing.trouble.empty() ? kGrey : kAmber);
    }
    for (size_t index = 0; index < listing.servers.size(); ++index) {
        const ServerEntry& server = listing.servers[index];
        ImGui::PushID(static_cast<int>(index));
        if (row("Server", chosen_server_.empty() ? index == 0 : chosen_server_ == server.name)) {
            chosen_server_ = server.name;
        }
        caption(listing.servers.size() == 1 ? listing.address : server.name);
        ImGui::SameLine(300);
        caption(server.draining ? "shutting down" : fmt::format("{} online", server.population),
                kGrey);
        ImGui::SameLine(460);
        caption(
            server.round_trip ? fmt::format("{} ms", whole_ms(*server.round_trip)) : "no answer",
            server.takes_players() ? kGreen : kAmber);
        ImGui::PopID();
    }
    ImGui::EndChild();
}

void Front::log_in(const Desk& desk, bool registers) {
    Visiting visiting = visit_as_set(desk.options, desk.settings);
    visiting.options.server = complete_address(address_);
    visiting.options.social =
        desk.situation.listing.address == visiting.options.server ? chosen_server_ : "";
    visiting.options.password = password_.empty() ? desk.options.password : password_;
    visiting.registers = registers;
    desk.settings.remember(visiting.options.server);
    desk.network.post(&Backstage::visit, visiting);
}

void Front::find_replays(const fs::path& folder) {
    replays_.clear();
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
        std::error_code ignored;
        if (lower_case(entry->path().extension().string()) == ".replay" &&
            entry->is_regular_file(ignored)) {
            const auto written = std::chrono::file_clock::to_sys(entry->last_write_time(ignored));
            replays_.push_back({entry->path(), std::chrono::system_clock::to_time_t(written),
                                entry->file_size(ignored)});
        }
    }
    std::sort(replays_.begin(), replays_.end(),
              [](const Replay& a, const Replay& b) { return a.written > b.written; });
    replays_.resize(std::min(replays_.size(), kMostReplaysListed));
}

void Front::draw_replays(const Desk& desk) {
    const Panel panel("replays", glm::vec2(0.5F), {620, 0});
    text("Replays", kWhite, Font::Large);
    ImGui::BeginChild("files", {0, 280}, false, ImGuiWindowFlags_NavFlattened);
    if (replays_.empty()) {
        text("There are none yet. Each match that you play to its end leaves one.", kGrey);
    }
    for (const Replay& replay : replays_) {
        ImGui::PushID(&replay);
        caption(fmt::format("{:%Y-%m-%d  %H:%M}", fmt::localtime(replay.written)));
        ImGui::SameLine(190);
        caption(
            fmt::format("{}, {} KiB", replay.file.stem().string(), (replay.bytes + 1023) / 1024),
            kGrey);
        align_right(84);
        if (button("Watch", {.width = 84})) {
            desk.network.post(&Backstage::open_replay, replay.file);
        }
        ImGui::PopID();
    }
    ImGui::EndChild();
    text("They are in " + replay_folder(desk.options).string(), kGrey, Font::Small);
    if (button("Back", {.width = 120, .tall = true})) {
        go_back();
    }
}

}  // namespace throng::ui
