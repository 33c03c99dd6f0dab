// The history of a master's key: each key signs the next, so whoever has pinned an old one can move
// on to the newest. It is a row of `old key ‖ new key ‖ signature`.
#pragma once

#include "security/identity.h"

namespace throng {

/// It keeps the newest 64.
Bytes add_succession(ByteView history, const Identity& old_key, const PublicKey& new_key);

/// Never backwards: a key is often replaced because it has leaked.
bool leads_to(ByteView history, PublicKey pinned, const PublicKey& shown);

}  // namespace throng
