// For a socket that is bound to every address: the one at which each remote host last reached it.
// Answers must come from there, or the caller's firewall or NAT drops them.
#pragma once

#include <map>

#include "shared/runtime/address.h"
#include "shared/time.h"

namespace throng {

/// It keeps two generations, and drops the older when the newer is full or old.
class SourceAddresses {
public:
    static constexpr size_t kGenerationSize = 32768;
    /// Short, so that a host whose own network has changed soon lets the system choose again.
    static constexpr Duration kGenerationTime = 3s;

    void note(const Address& remote, const Address::Host& local, TimePoint now);
    /// Empty where the system should choose.
    std::optional<Address::Host> find(const Address& remote, TimePoint now);

private:
    void expire(TimePoint now);

    std::map<Address, Address::Host> newer_;
    std::map<Address, Address::Host> older_;
    TimePoint began_ = kLongAgo;
};

}  // namespace throng
