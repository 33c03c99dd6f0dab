// Fetches the scene of a server's matches by its hash, a few chunks at a time, and keeps the
// latest.
#pragma once

#include <functional>
#include <memory>

#include "security/digest.h"
#include "shared/runtime/timer.h"

namespace throng {

namespace wire {
class SceneChunk;
class SceneName;
class ToServer;
}  // namespace wire

constexpr size_t kSceneChunkBytes = 16384;

class SceneDownload {
public:
    using Sender = std::function<void(const wire::ToServer&)>;

    /// `on_end` is called once the scene is there, or is known not to come.
    SceneDownload(Runtime& runtime, Sender send, std::function<void()> on_end);

    /// Begins to fetch it, unless it is here, under way or beyond the limit.
    void want(const wire::SceneName& name);
    /// After a new login: asks again for what is missing.
    void resume();
    void receive(const wire::SceneChunk& chunk);

    bool is_under_way() const { return under_way_; }
    /// Null unless that scene is here.
    std::shared_ptr<const Bytes> find(const wire::SceneName& name) const;

private:
    void ask();
    void end(const char* failure);

    Sender send_;
    std::function<void()> on_end_;
    std::string hash_;
    size_t size_ = 0;
    size_t asked_ = 0;
    bool under_way_ = false;
    Bytes so_far_;
    std::shared_ptr<const Bytes> whole_;
    Timer timer_;
};

}  // namespace throng
