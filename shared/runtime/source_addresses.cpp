#include "shared/runtime/source_addresses.h"

#include <utility>

namespace throng {

void SourceAddresses::note(const Address& remote, const Address::Host& local, TimePoint now) {
    expire(now);
    newer_[remote] = local;
}

std::optional<Address::Host> SourceAddresses::find(const Address& remote, TimePoint now) {
    expire(now);
    for (const auto* generation : {&newer_, &older_}) {
        if (const auto found = generation->find(remote); found != generation->end()) {
            return found->second;
        }
    }
    return std::nullopt;
}

void SourceAddresses::expire(TimePoint now) {
    if (now - began_ >= 2 * kGenerationTime) {
        newer_.clear();
    }
    if (now - began_ >= kGenerationTime || newer_.size() >= kGenerationSize) {
        older_ = std::exchange(newer_, {});
        began_ = now;
    }
}

}  // namespace throng
