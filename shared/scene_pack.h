// The text of a .fl scene as words, and a scene with its files as one string of bytes. A server
// hands those out without knowing what they mean.
#pragma once

#include <filesystem>
#include <vector>

#include "shared/bytes.h"
#include "shared/result.h"
#include "shared/text_cursor.h"

namespace throng {

struct SceneWord {
    std::string text;  ///< Without its quotes, and with "/" for "\".
    Place place;
};

/// Each statement is a keyword and its arguments. It ends at a semicolon, or at a line that does
/// not begin with a number.
std::vector<std::vector<SceneWord>> split_scene(std::string_view text);

/// The file that a scene means by `name`. For a compiled brain of the original that is its source.
std::string source_name(const std::string& name);

struct ScenePack {
    static constexpr size_t kMaxSceneBytes = 1 << 20;
    static constexpr size_t kMaxBytes = 4 << 20;
    static constexpr size_t kMaxFiles = 256;

    /// The scene, and each brain, layout, mesh and image that it names. Those must lie in its
    /// folder.
    static Result<ScenePack> gather(const std::filesystem::path& scene);
    static Result<ScenePack> decode(ByteView bytes);
    Bytes encode() const;

    /// Names and contents. The scene comes first.
    std::vector<std::pair<std::string, std::string>> files;
};

}  // namespace throng
