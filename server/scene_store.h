// The packed scenes that a server hands to its clients, by their hashes.
#pragma once

#include <filesystem>
#include <map>

#include "server/client.h"

namespace throng {

class SceneStore {
public:
    /// The first is that of new matches, unless it is empty.
    explicit SceneStore(const std::vector<Bytes>& packs);

    /// Sets it if new matches have a scene.
    template <typename Message>
    void name_current(Message& message) const {
        if (current_.size() > 0) {
            *message.mutable_scene() = current_;
        }
    }
    void answer(const Client& client, const wire::SceneRequest& request) const;

private:
    wire::SceneName current_;
    std::map<std::string, Bytes> packs_;
};

/// Packs `scene`, which may be empty, and keeps that in the data folder. It gives that pack, and
/// then the one of the scene before, with which matches may still be running.
Result<std::vector<Bytes>> stock_scenes(const std::filesystem::path& scene,
                                        const std::filesystem::path& data);

}  // namespace throng
