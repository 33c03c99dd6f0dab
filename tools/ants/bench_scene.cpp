#include "tools/ants/bench_scene.h"

#include <fmt/format.h>

#include <algorithm>

#include "shared/toml_table.h"

namespace throng {

Result<Scene> ant_bench_scene(int ants, int room_for) {
    const int64_t side = std::max<int64_t>(integer_root(room_for, 2), 80);
    std::string text = fmt::format(
        "model = 'ants'\nagents = {}\n[world]\nwidth = {}\n[[ground]]\nshape = 'hills'\nsize = "
        "8\nspacing = 16\n",
        ants, side);
    for (int nest = 0; nest < 4; ++nest) {
        text += fmt::format("[[nest]]\nat = [{}, {}]\nradius = 6\nspread = {}\n",
                            side * (1 + nest % 2 * 2) / 4, side * (1 + nest / 2 * 2) / 4, side / 3);
    }
    // As much of each to the square metre at any size, up to the limits.
    const int64_t count = std::clamp<int64_t>(side / 75, 2, 5);
    const int64_t plot = side / count;
    for (int64_t index = 0; index < count * count; ++index) {
        const auto at = [&](int64_t east, int64_t north, int64_t up) {
            return fmt::format("at = [{}, {}, {}]\n", index % count * plot + plot * east / 8,
                               index / count * plot + plot * north / 8, up);
        };
        text += fmt::format("[[food]]\namount = {}\nradius = 3\n", std::min(ants, 1000000)) +
                at(1, 1, 4);
        text += fmt::format("[[soft]]\nshape = 'sphere'\nsize = [{0}, {0}, 24]\n", plot / 3) +
                at(6, 6, -8);
        text += fmt::format("[[obstacle]]\nshape = 'cylinder'\nsize = [{0}, {0}, 14]\n", plot / 8) +
                at(2, 7, 0);
    }
    auto file = TomlTable::parse(text, "the benchmark's scene");
    THRONG_TRY(file);
    return Scene::read(*file, {}, {});
}

}  // namespace throng
