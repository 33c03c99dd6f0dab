#include "client/desktop/ui/cinema_bar.h"

namespace throng::ui {
namespace {

template <typename Method, typename... Arguments>
void direct(const Desk& desk, Method method, Arguments... arguments) {
    desk.network.post([=](Backstage& backstage) {
        if (ReplayPlayer* replay_player = backstage.replay_player()) {
            std::invoke(method, *replay_player, arguments...);
        }
    });
}

void follow_next(const Desk& desk) {
    const std::vector<TankView>& tanks = desk.outdoors.match()->tanks;
    std::optional<Seat>& followed = desk.outdoors.followed;
    const auto next = std::find_if(tanks.begin(), tanks.end(),
                                   [&](const TankView& tank) { return tank.seat > followed; });
    followed = (next != tanks.end() ? *next : tanks.front()).seat;
}

std::string status_of(const Desk& desk, const CinemaView& cinema) {
    if (!cinema.fault.empty()) {
        return "The record is cut short: " + cinema.fault;
    }
    if (!desk.outdoors.match()) {
        return "Fetching the match…";
    }
    if (cinema.crowd_is_behind) {
        return "The birds are catching up…";
    }
    const auto& followed = desk.outdoors.followed;
    return followed ? fmt::format("Following {}; the driving keys free the camera",
                                  desk.situation.name_of(*followed))
                    : "The driving keys move the camera";
}

}  // namespace

void CinemaBar::draw(const Desk& desk, const CinemaView& cinema) {
    const Playhead& playhead = cinema.playhead;
    const Panel panel("cinema", {0, 1}, {std::min(screen_size().x - 3 * kMargin - 200, 820.0F), 0});
    text(status_of(desk, cinema), cinema.fault.empty() ? kGrey : kAmber, Font::Small);
    draw_timeline(desk, cinema);
    if (button(playhead.paused ? "Play" : "Pause", {.width = 84}) || desk.pressed(Action::Pause)) {
        direct(desk, &ReplayPlayer::set_paused, !playhead.paused);
    }
    for (const auto& [label, speed] : {std::pair("½×", 0.5), {"1×", 1}, {"2×", 2}, {"4×", 4}}) {
        ImGui::SameLine();
        if (button(label, {.primary = !playhead.live && playhead.speed == speed})) {
            direct(desk, &ReplayPlayer::set_speed, speed);
        }
    }
    if (cinema.is_broadcast) {
        ImGui::SameLine();
        if (button("Live", {.primary = playhead.live})) {
            direct(desk, &ReplayPlayer::go_live);
        }
    }
    ImGui::SameLine();
    if (button("Follow next", {.enabled = desk.outdoors.match().has_value()})) {
        follow_next(desk);
    }
    align_right(150);
    if (button("Stop watching", {.width = 150})) {
        desk.network.post(&Backstage::close_cinema);
    }
}

void CinemaBar::draw_timeline(const Desk& desk, const CinemaView& cinema) {
    constexpr Duration kStep = 100ms;
    int position = dragged_.value_or(static_cast<int>(cinema.playhead.position / kStep));
    const auto played = [](Duration time) {
        return clock_text(std::max<Duration>(
            std::chrono::floor<std::chrono::seconds>(time - rules::kCountdown), 0s));
    };
    caption(played(position * kStep) + " of " + played(cinema.length));
    ImGui::SameLine(150);
    ImGui::SetNextItemWidth(-FLT_MIN);
    if (slider("Timeline", position, 0, static_cast<int>(cinema.length / kStep), "",
               ImGuiSliderFlags_NoInput)) {
        dragged_ = position;
        direct(desk, &ReplayPlayer::seek, position * kStep);
    } else if (!ImGui::IsItemActive()) {
        dragged_.reset();
    }
}

}  // namespace throng::ui
