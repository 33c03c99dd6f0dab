#include "protocol/lobby/scene_download.h"

#include "protocol/schema/lobby.pb.h"
#include "shared/log.h"
#include "shared/scene_pack.h"

namespace throng {
namespace {

/// Well under what a server takes from a client, and what it queues for one.
constexpr Duration kRequestInterval = 20ms;
constexpr size_t kMaxOutstandingBytes = 4 * kSceneChunkBytes;

}  // namespace

SceneDownload::SceneDownload(Runtime& runtime, Sender send, std::function<void()> on_end)
    : send_(std::move(send)), on_end_(std::move(on_end)), timer_(runtime, [this] { ask(); }) {}

void SceneDownload::want(const wire::SceneName& name) {
    if (name.hash() == hash_ && name.size() == size_) {
        return;
    }
    hash_ = name.hash();
    size_ = name.size();
    whole_.reset();
    so_far_.clear();
    asked_ = 0;
    under_way_ = size_ > 0 && size_ <= ScenePack::kMaxBytes && hash_.size() == Digest().size();
    if (under_way_) {
        log::info("fetching the server's scene of {} bytes", size_);
        timer_.repeat(kRequestInterval);
    } else {
        log::warning("the server's scene has {} bytes, and this program takes 1 to {}", size_,
                     ScenePack::kMaxBytes);
    }
}

void SceneDownload::resume() {
    asked_ = so_far_.size();
}

void SceneDownload::ask() {
    if (under_way_ && asked_ < size_ && asked_ - so_far_.size() < kMaxOutstandingBytes) {
        wire::ToServer message;
        message.mutable_scene()->set_hash(hash_);
        message.mutable_scene()->set_offset(asked_);
        asked_ += kSceneChunkBytes;
        send_(message);
    }
}

void SceneDownload::receive(const wire::SceneChunk& chunk) {
    if (!under_way_ || chunk.hash() != hash_ || chunk.offset() != so_far_.size()) {
        return;
    }
    if (chunk.data().size() != std::min(kSceneChunkBytes, size_ - so_far_.size())) {
        end("the server no longer has the scene");
        return;
    }
    so_far_.insert(so_far_.end(), chunk.data().begin(), chunk.data().end());
    asked_ = std::max(asked_, so_far_.size());
    if (so_far_.size() == size_) {
        end(string_of(digest_of({so_far_})) == hash_
                ? nullptr
                : "the server's scene does not have the hash that it named");
    }
}

void SceneDownload::end(const char* failure) {
    if (failure != nullptr) {
        log::warning("{}", failure);
    } else {
        whole_ = std::make_shared<const Bytes>(std::move(so_far_));
    }
    under_way_ = false;
    timer_.stop();
    on_end_();
}

std::shared_ptr<const Bytes> SceneDownload::find(const wire::SceneName& name) const {
    return name.hash() == hash_ ? whole_ : nullptr;
}

}  // namespace throng
