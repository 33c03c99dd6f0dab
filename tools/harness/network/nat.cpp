#include "tools/harness/network/nat.h"

namespace throng {

Address Nat::send(const Address& from, const Address& to, TimePoint now) {
    std::erase_if(mappings_, [now](const Mapping& old) { return now - old.used > kIdleTimeout; });
    auto mapping = std::find_if(mappings_.begin(), mappings_.end(), [&](const Mapping& known) {
        return known.inside == from &&
               (type_ != NatType::Symmetric || known.contacted.contains(to));
    });
    if (mapping == mappings_.end()) {
        mapping = mappings_.insert(mappings_.end(), {from, next_port_++});
    }
    mapping->contacted[to] = now;
    mapping->used = now;
    return {outside_.host, mapping->port};
}

std::optional<Address> Nat::receive(const Address& from, uint16_t port, TimePoint now) const {
    const auto mapping = std::find_if(mappings_.begin(), mappings_.end(),
                                      [port](const Mapping& known) { return known.port == port; });
    if (mapping == mappings_.end()) {
        return std::nullopt;
    }
    const auto admits = [&](const std::pair<const Address, TimePoint>& contact) {
        const bool same_host = contact.first.host == from.host;
        return now - contact.second <= kIdleTimeout &&
               (type_ == NatType::FullCone || (type_ == NatType::Restricted && same_host) ||
                contact.first == from);
    };
    if (std::none_of(mapping->contacted.begin(), mapping->contacted.end(), admits)) {
        return std::nullopt;
    }
    return mapping->inside;
}

}  // namespace throng
