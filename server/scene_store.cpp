#include "server/scene_store.h"

#include "protocol/lobby/scene_download.h"
#include "shared/files.h"
#include "shared/scene_pack.h"

namespace throng {

SceneStore::SceneStore(const std::vector<Bytes>& packs) {
    for (const Bytes& pack : packs) {
        const std::string hash = string_of(digest_of({pack}));
        if (packs_.empty()) {
            current_.set_hash(hash);
            current_.set_size(pack.size());
        }
        packs_[hash] = pack;
    }
}

void SceneStore::answer(const Client& client, const wire::SceneRequest& request) const {
    wire::ToClient message;
    wire::SceneChunk& chunk = *message.mutable_scene();
    chunk.set_hash(request.hash());
    chunk.set_offset(request.offset());
    if (const auto found = packs_.find(request.hash());
        found != packs_.end() && request.offset() < found->second.size()) {
        const ByteView rest = ByteView(found->second).subspan(request.offset());
        chunk.set_data(string_of(rest.first(std::min(rest.size(), kSceneChunkBytes))));
    }
    client.send(Channel::Bulk, message);
}

Result<std::vector<Bytes>> stock_scenes(const std::filesystem::path& scene,
                                        const std::filesystem::path& data) {
    const auto stored = [&](const char* name) {
        const auto bytes = read_file(data / name, ScenePack::kMaxBytes);
        return bytes ? Bytes(bytes->begin(), bytes->end()) : Bytes();
    };
    if (scene.empty()) {
        return std::vector{Bytes(), stored("scene.pack")};
    }
    const auto pack = ScenePack::gather(scene);
    THRONG_TRY(pack);
    const Bytes bytes = pack->encode();
    if (bytes != stored("scene.pack")) {
        std::error_code none_before;
        std::filesystem::rename(data / "scene.pack", data / "previous-scene.pack", none_before);
        THRONG_TRY(replace_file(data / "scene.pack", string_of(bytes), FileAccess::OwnerOnly));
    }
    return std::vector{bytes, stored("previous-scene.pack")};
}

}  // namespace throng
