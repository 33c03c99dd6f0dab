#include "sim/scene/steering_reader.h"

#include <fmt/format.h>

#include "shared/text.h"
#include "sim/colony/guides.h"
#include "sim/scene/scene_values.h"

namespace throng {
namespace {

/// In the order of their numbers in rules/colony_layout.glsl.
const std::vector<std::string>& behaviour_names() {
    static const std::vector<std::string> names{
        "wander",    "seek",        "flee",  "arrive", "pursue",       "separation",    "cohesion",
        "alignment", "follow_path", "avoid", "flow",   "follow_trail", "follow_tunnel", "react"};
    return names;
}

/// By their number plus three.
std::vector<std::string> target_names(const ColonyScene& colony) {
    std::vector<std::string> names{"leader", "food", "nest"};
    for (const GuideScene& guide : colony.guides) {
        names.push_back(guide.name);
    }
    return names;
}

void read_points(TomlTable& table, const FlockScene& scene, GuideScene& guide) {
    const bool curve = table.has("curve");
    const std::string key = curve ? "curve" : "points";
    guide.kind = curve ? GuideScene::Kind::Curve : GuideScene::Kind::Points;
    for (const auto& point : table.number_lists(key, 2, 3, -kMaxSceneLength, kMaxSceneLength)) {
        guide.points.push_back(landmark_from(table, key, point, scene));
    }
    if (guide.points.size() < (curve ? 2U : 1U)) {
        table.reject(key,
                     fmt::format("'{}' needs at least {}", key, curve ? "two points" : "a point"));
    }
    if (curve) {
        guide.closed = table.flag("closed", false);
        guide.smooth = table.flag("smooth", true);
        guide.speed = read_fixed(table, "speed", 0, 0, legible(scene.speed_limit()));
    }
}

void read_states(TomlTable& table, const StateMachine& machine, SteeringScene& steering) {
    std::vector<std::string> names;
    for (const auto& [name, range] : machine.ranges) {
        names.push_back(name);
    }
    const std::string text = table.text("states");
    steering.states = 0;
    for (const std::string_view name : split(text, ',')) {
        if (const auto found = look_up(table, "states", name, names)) {
            const auto [first, end] = machine.ranges.at(names[*found]);
            steering.states |= (uint64_t{1} << end) - (uint64_t{1} << first);
        }
    }
}

void read_target(TomlTable& table, const ColonyScene& colony, bool is_new,
                 SteeringScene& steering) {
    if (is_new) {
        table.require("target");
    }
    steering.range = read_fixed(table, "range", steering.range, 0, kMaxSceneLength);
    const auto found = table.has("target")
                           ? look_up(table, "target", table.text("target"), target_names(colony))
                           : std::nullopt;
    if (!found) {
        return;
    }
    steering.target = static_cast<int>(*found) + kTargetLeader;
    const GuideScene* guide = steering.target >= 0 ? &colony.guides[steering.target] : nullptr;
    const bool curve = guide != nullptr && guide->kind == GuideScene::Kind::Curve;
    const bool image = guide != nullptr && guide->kind == GuideScene::Kind::Image;
    const bool moves = steering.target == kTargetLeader || (curve && guide->speed > 0);
    const char* needed =
        steering.kind == kPursue       ? (moves ? nullptr : "'leader', or a curve with a speed")
        : steering.kind == kFollowPath ? (curve ? nullptr : "a curve")
        : steering.kind == kFlow       ? (curve || image ? nullptr : "a curve or an image")
                                       : (image ? "a place, and not an image" : nullptr);
    if (needed != nullptr) {
        table.reject("target", fmt::format("the target of '{}' must be {}",
                                           behaviour_names()[steering.kind], needed));
    }
}

/// The keys that only some behaviours have.
void read_particulars(TomlTable& table, Fixed cell, bool is_new, SteeringScene& steering) {
    const double farthest = legible(500 * cell.to_double());
    const auto read_extent = [&](const char* key, Fixed usual, double low, double high) {
        steering.extent = read_fixed(table, key, is_new ? usual : steering.extent, low, high);
    };
    if (steering.kind == kWander) {
        read_extent("radius", Fixed::ratio(1, 4), 0, 4);
    } else if (steering.kind == kArrive) {
        read_extent("slowing", cell * 4, 0, farthest);
    } else if (steering.kind == kFollowPath) {
        read_extent("half_width", cell, 0, farthest);
    } else if (steering.kind == kAvoid) {
        read_extent("feeler", cell * 3, cell.to_double(), 6 * cell.to_double());
    } else if (steering.kind == kPursue) {
        read_extent("ahead", 0, -farthest, farthest);
        steering.aside = read_fixed(table, "left", steering.aside, -farthest, farthest);
    } else if (steering.kind == kFlow) {
        steering.flow = static_cast<int>(
            table.choice("direction", {"tangent", "towards", "away"}, steering.flow));
    }
}

}  // namespace

Landmark landmark_from(TomlTable& table, const std::string& key, const std::vector<double>& metres,
                       const FlockScene& scene) {
    const FixedVec3 place{nearest_fixed(metres[0]), nearest_fixed(metres[1]),
                          metres.size() > 2 ? nearest_fixed(metres[2]) : 0};
    if (std::min({place.x, place.y, place.z}) < 0 || place.x > scene.size.x ||
        place.y > scene.size.y || place.z.to_double() > 4096 * scene.sight.to_double()) {
        table.reject(key,
                     fmt::format("[{}] lies outside the world, which goes from 0 to {:g} by {:g}",
                                 fmt::join(metres, ", "), scene.size.x.to_double(),
                                 scene.size.y.to_double()));
    }
    return {place, metres.size() > 2};
}

Result<void> read_guides(TomlTable& file, const std::filesystem::path& folder,
                         const FlockScene& scene, ColonyScene& colony) {
    size_t pieces = 0;
    for (TomlTable& table : file.tables("guide")) {
        table.require("name");
        GuideScene guide{lower_case(trim(table.text("name")))};
        const std::vector<std::string> taken = target_names(colony);
        if (std::count(taken.begin(), taken.end(), guide.name) > 0) {
            table.reject("name", fmt::format("the name '{}' is taken", guide.name));
        }
        if (colony.guides.size() == kMaxGuides) {
            table.reject("name", fmt::format("a scene has at most {} guides", kMaxGuides));
            break;
        }
        if (table.has("points") + table.has("curve") + table.has("image") != 1) {
            table.reject("points", "a guide needs one of 'points', 'curve' and 'image'");
        } else if (table.has("image")) {
            auto image = Image::load(folder / table.text("image"));
            THRONG_TRY(image);
            guide.kind = GuideScene::Kind::Image;
            guide.image = std::make_shared<const Image>(std::move(*image));
        } else {
            read_points(table, scene, guide);
        }
        pieces += pieces_of(guide, std::vector<Point>(guide.points.size())).size();
        if (pieces > kMaxGuidePieces) {
            table.reject("name",
                         fmt::format("all guides together have at most {} points, of which one "
                                     "of a smooth curve counts as four",
                                     kMaxGuidePieces));
        }
        colony.guides.push_back(std::move(guide));
    }
    return {};
}

void read_steering(TomlTable& file, const FlockScene& scene, ColonyScene& colony) {
    std::vector<SteeringScene>& all = colony.steering;
    for (TomlTable& table : file.tables("steering")) {
        const std::string name = lower_case(trim(table.text("name")));
        const auto earlier = std::find_if(all.begin(), all.end(), [&](const SteeringScene& other) {
            return !name.empty() && other.name == name;
        });
        const bool is_new = earlier == all.end();
        if (is_new && all.size() == kMaxBehaviours) {
            table.reject("behaviour",
                         fmt::format("ants have at most {} behaviours", kMaxBehaviours));
            break;
        }
        if (is_new && !table.has("behaviour")) {
            std::vector<std::string> names;
            std::transform(all.begin(), all.end(), std::back_inserter(names),
                           std::mem_fn(&SteeringScene::name));
            std::erase(names, "");
            table.reject(
                "name",
                name.empty() || names.empty()
                    ? "'behaviour' is missing"
                    : fmt::format(
                          "without a 'behaviour', 'name' must be that of an earlier table; {}",
                          suggest(name, names)));
        }
        SteeringScene& steering = is_new ? all.emplace_back(SteeringScene{name}) : *earlier;
        const int kind =
            static_cast<int>(table.choice("behaviour", behaviour_names(), steering.kind));
        const bool is_fresh = std::exchange(steering.kind, kind) != kind || is_new;
        steering.weight = read_fixed(table, "weight", steering.weight, 0, 16);
        steering.priority =
            static_cast<int>(table.integer("priority", steering.priority, -1000, 1000));
        if (table.has("states")) {
            read_states(table, colony.machine, steering);
        }
        if ((kind >= kSeek && kind <= kPursue) || kind == kFollowPath || kind == kFlow) {
            read_target(table, colony, is_fresh, steering);
        }
        read_particulars(table, scene.sight, is_fresh, steering);
    }
}

}  // namespace throng
