// A .fl scene while it is being read, and its keywords.
#pragma once

#include <map>

#include "sim/scene/fl/arguments.h"
#include "sim/scene/fl/scene_files.h"

namespace throng::fl {

struct Reading {
    void warn(const std::string& message);
    /// Whether `result` is good. Otherwise it is the statement's error; or only a warning if
    /// `dispensable` and the scene is of the older dialect, whose files are mostly lost.
    template <typename T>
    bool check(Arguments& arguments, const Result<T>& result, bool dispensable = false) {
        if (!result && dispensable && older) {
            warn(result.error().message + "; the scene goes without it");
        } else if (!result) {
            arguments.refuse(result.error().message);
        }
        return result && !arguments.failed();
    }

    // Each file is read once.
    Result<std::shared_ptr<const Image>> image(const std::string& name) const;
    Result<std::shared_ptr<const ObjFile>> mesh(const std::string& name, const SceneFiles& from);

    const SceneFiles& files;
    std::string source;
    Place place;          ///< Of the statement.
    std::string keyword;  ///< As written.
    bool older = false;   ///< An emitter has no brain.
    brain::World world;
    int steps_per_second = 30;
    std::optional<uint64_t> seed;
    bool fresh_seed = false;
    std::vector<std::string> warnings;
    std::optional<Error> brain_error;  ///< It has its own file and line.
    std::map<std::string, std::shared_ptr<const brain::Script>> scripts;
    std::map<std::string, std::shared_ptr<const ObjFile>> meshes;
};

struct Keyword {
    /// Statements are read in this order, and then in the file's.
    enum Turn { World, Things, Changes };

    std::vector<std::string> names;
    const char* usage;
    Turn turn;
    void (*read)(Reading&, Arguments&);
};

using Keywords = std::vector<Keyword>;

Keywords world_keywords();
Keywords emitter_keywords();
Keywords viewing_keywords();

/// Where the scene names none.
void add_usual_cycles(Reading& reading);

}  // namespace throng::fl
