// Lines for those nearby, for a party or for one player. Someone who is muted is not told so.
#pragma once

#include "server/social/parties.h"
#include "server/social/social_space.h"

namespace throng {

/// `name` is empty for a notice.
wire::ToClient chat_line(const std::string& name, const std::string& text);

class Chat {
public:
    Chat(Services& services, const SocialSpace& space, const Parties& parties)
        : services_(services), space_(space), parties_(parties) {}

    Result<void> say(const Client& speaker, const std::string& text);
    Result<void> whisper(const Client& speaker, const wire::Whisper& whisper);
    Result<void> say_to_party(const Client& speaker, const std::string& text);
    Result<void> set_muted(const Client& client, const std::string& name, bool muted);

    uint64_t lines() const { return lines_; }

private:
    Services& services_;
    const SocialSpace& space_;
    const Parties& parties_;
    uint64_t lines_ = 0;
};

}  // namespace throng
