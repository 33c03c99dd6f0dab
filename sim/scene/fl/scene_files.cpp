#include "sim/scene/fl/scene_files.h"

#include <map>
#include <memory>

#include "shared/files.h"

namespace throng::fl {
namespace {

/// A scene may name one file many times.
constexpr size_t kMaxBytesFromPack = 4 * ScenePack::kMaxBytes;

}  // namespace

SceneFiles SceneFiles::in_folder(const std::filesystem::path& folder,
                                 std::vector<std::filesystem::path>& opened) {
    const auto read = [folder, &opened](const std::string& name,
                                        size_t max_bytes) -> Result<std::string> {
        const std::filesystem::path& path = opened.emplace_back(folder / name);
        // A pipe or a device might never end.
        if (std::error_code ignored; exists(path, ignored) && !is_regular_file(path, ignored)) {
            return bad_input("{} is not a file", path.string());
        }
        return read_file(path, max_bytes);
    };
    return {read, folder};
}

SceneFiles SceneFiles::in_pack(const ScenePack& pack) {
    return {[&pack, total = size_t{0}](const std::string& name,
                                       size_t max_bytes) mutable -> Result<std::string> {
        const auto found = std::find_if(pack.files.begin(), pack.files.end(),
                                        [&](const auto& file) { return file.first == name; });
        if (found == pack.files.end()) {
            return bad_input("{} did not come with the scene", name);
        }
        total += found->second.size();
        if (found->second.size() > max_bytes || total > kMaxBytesFromPack) {
            return bad_input("{} is too large, or is named too often", name);
        }
        return found->second;
    }};
}

SceneFiles SceneFiles::built_in() {
    // clang-format off
    static const std::map<std::string, const char*> texts{
        {"particles.fl",
#include "particles.fl.inc"
        },
        {"path-flock.fl",
#include "path-flock.fl.inc"
        },
        {"obstacles.fl",
#include "obstacles.fl.inc"
        },
        {"terrain.fl",
#include "terrain.fl.inc"
        },
        {"armies.fl",
#include "armies.fl.inc"
        },
        {"particle.bs",
#include "particle.bs.inc"
        },
        {"flock.bs",
#include "flock.bs.inc"
        },
        {"walker.bs",
#include "walker.bs.inc"
        },
        {"soldier.bs",
#include "soldier.bs.inc"
        },
        {"hills.obj",
#include "hills.obj.inc"
        },
        {"figure-stand.obj",
#include "figure-stand.obj.inc"
        },
        {"figure-left.obj",
#include "figure-left.obj.inc"
        },
        {"figure-right.obj",
#include "figure-right.obj.inc"
        },
        {"figure-guard.obj",
#include "figure-guard.obj.inc"
        },
        {"figure-strike.obj",
#include "figure-strike.obj.inc"
        },
        {"figure-fallen.obj",
#include "figure-fallen.obj.inc"
        },
    };
    // clang-format on
    return {[](const std::string& name, size_t /*max_bytes*/) -> Result<std::string> {
        if (!texts.contains(name)) {
            return bad_input("{} is not built in", name);
        }
        return texts.at(name);
    }};
}

}  // namespace throng::fl
