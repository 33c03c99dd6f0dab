// The key of one era of a squad. What it seals can pass through anyone's hands, the super-peer's
// too, and can be neither read, changed nor repeated there.
#pragma once

#include <map>

#include "security/secret.h"
#include "shared/bytes.h"
#include "shared/ids.h"

namespace throng {

class TeamSeal {
public:
    explicit TeamSeal(const SecretKey& key) : key_(key) {}

    /// Gives the counter that open() needs, and the sealed bytes.
    std::pair<uint32_t, Bytes> seal(PeerId self, ByteView plain);
    /// Empty for what is forged, or not newer than the author's last.
    std::optional<Bytes> open(PeerId author, uint32_t counter, ByteView sealed);

private:
    SecretKey key_;
    uint32_t sealed_ = 0;
    std::map<PeerId, uint32_t> opened_;
};

}  // namespace throng
