#include "tools/cheat/route_pilot.h"

#include <numbers>

#include "shared/files.h"
#include "shared/text.h"
#include "tools/cheat/trace_file.h"
#include "tools/table_text.h"

namespace throng {
namespace {

constexpr float kMargin = 6;
constexpr float kCloseEnough = 4;

Result<HumanRoute> load_route(const std::filesystem::path& path) {
    const auto text = read_text_file(path, TraceFile::kMaxBytes);
    THRONG_TRY(text);
    TableText table(*text);
    const auto column = [](const TableText::Row& row, std::string_view name) -> size_t {
        return std::find_if(row.cells.begin(), row.cells.end(),
                            [&](auto cell) { return lower_case(cell) == name; }) -
               row.cells.begin();
    };
    const auto headings = table.take_headings(path.string(), [&](const TableText::Row& row) {
        return std::max(column(row, "x_pos"), column(row, "y_pos")) < row.cells.size();
    });
    HumanRoute route;
    for (const TableText::Row& row : headings ? table.rows : std::vector<TableText::Row>()) {
        const auto cell = [&](std::string_view name) {
            const size_t index = column(*headings, name);
            return index < row.cells.size() ? row.cells[index] : "";
        };
        if (is_missing_value(cell("x_pos")) || is_missing_value(cell("y_pos"))) {
            continue;
        }
        const double x = read_number(cell("x_pos"), true).value_or(INFINITY);
        const double y = read_number(cell("y_pos"), true).value_or(INFINITY);
        if (!(std::abs(x) < 1e6 && std::abs(y) < 1e6)) {
            return bad_input("{}:{}: x_pos and y_pos must be numbers under a million",
                             path.string(), row.line);
        }
        route.push_back({static_cast<float>(x), static_cast<float>(y)});
    }
    if (route.size() < 10) {
        return bad_input("{}: a route has the columns x_pos and y_pos, and 10 rows or more",
                         path.string());
    }
    return route;
}

}  // namespace

Result<std::vector<HumanRoute>> load_routes(const std::filesystem::path& folder) {
    const auto files = csv_files_at(folder);
    THRONG_TRY(files);
    std::vector<HumanRoute> routes;
    for (const std::filesystem::path& file : *files) {
        auto route = load_route(file);
        THRONG_TRY(route);
        routes.push_back(std::move(*route));
    }
    return routes;
}

RoutePilot::RoutePilot(HumanRoute route, uint64_t seed)
    : route_(std::move(route)),
      random_(seed),
      place_(random_.below(route_.size())),
      uses_keys_(random_.chance(0.5)) {
    std::vector<float> steps;
    for (size_t i = 1; i < route_.size(); ++i) {
        steps.push_back((route_[i] - route_[i - 1]).length());
    }
    std::sort(steps.begin(), steps.end());
    scale_ = Tank::kMaxSpeed / std::max(steps[steps.size() * 3 / 5], 1e-3F);
}

Controls RoutePilot::drive(const MatchView& view) {
    const TankView* self = view.find(view.seat);
    if (self == nullptr) {
        return {};
    }
    const Vec2 position = self->tank.position;
    if (view.time >= deadline_ || (!pausing_ && (waypoint_ - position).length() < kCloseEnough)) {
        next_waypoint(position, view.time);
    }
    constexpr float kEighth = std::numbers::pi_v<float> / 4;
    const float angle = (waypoint_ - position).angle();
    const Vec2 heading =
        Vec2::from_angle(uses_keys_ ? std::round(angle / kEighth) * kEighth : angle);
    return {.thrust = pausing_ ? Vec2() : heading, .aim = angle, .lure = view.lure_ready};
}

void RoutePilot::next_waypoint(Vec2 position, Duration now) {
    const Vec2 from = route_[place_];
    place_ = (place_ + 1) % route_.size();
    const Vec2 step = (route_[place_] - from) * scale_;
    // The routes were read off videos, and have leaps where that failed.
    const Vec2 way = step.direction() * std::min(step.length(), 3 * Tank::kMaxSpeed);
    const Vec2 size = arena::kSize.metres();
    const auto fold = [](float at, float along, float& mirror, float side) {
        const float to = at + along * mirror;
        mirror = to < kMargin || to > side - kMargin ? -mirror : mirror;
        return std::clamp(at + along * mirror, kMargin, side - kMargin);
    };
    waypoint_ = {fold(position.x, way.x, mirror_.x, size.x),
                 fold(position.y, way.y, mirror_.y, size.y)};
    pausing_ = way.length() < kCloseEnough;
    deadline_ = now + (pausing_ ? 1s : 1s + from_seconds(way.length() / Tank::kMaxSpeed));
}

}  // namespace throng
