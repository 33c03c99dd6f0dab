// Where the files that a .fl scene names come from: a folder, a pack, or the program itself.
#pragma once

#include <functional>

#include "shared/scene_pack.h"

namespace throng::fl {

struct SceneFiles {
    static SceneFiles in_folder(const std::filesystem::path& folder,
                                std::vector<std::filesystem::path>& opened);
    /// `pack` must outlive them.
    static SceneFiles in_pack(const ScenePack& pack);
    static SceneFiles built_in();

    std::function<Result<std::string>(const std::string& name, size_t max_bytes)> read;
    /// What messages put before a name.
    std::filesystem::path folder;
};

}  // namespace throng::fl
