// Hosts to connect to, whose names may come to mean other addresses while a program runs.
#pragma once

#include "shared/runtime/runtime.h"

namespace throng {

struct Destination {
    /// The last that were found. Empty while the name has never resolved.
    std::vector<Address> addresses;
    /// Empty where the addresses are fixed.
    std::optional<HostName> name{};

    std::string to_string() const;
};

constexpr size_t kMaxDestinations = 16;

/// Reads HOST:PORT, or several with commas between them, and blocks while DNS answers. A name that
/// does not resolve is only warned of, unless none does.
Result<std::vector<Destination>> resolve_destinations(Runtime& runtime, std::string_view list);

std::vector<Address> addresses_of(const std::vector<Destination>& destinations);

/// Looks the names up again in the background, each by itself. One that fails keeps the addresses
/// that it had, since it may be only DNS that is down.
class DestinationResolver {
public:
    static constexpr Duration kLeastInterval = 1s;

    DestinationResolver(Runtime& runtime, std::vector<Destination> destinations, Task on_change);
    DestinationResolver(const DestinationResolver&) = delete;
    DestinationResolver& operator=(const DestinationResolver&) = delete;

    /// Does nothing for a name that is being looked up, or was within kLeastInterval.
    void refresh(size_t index);
    void refresh_all();

    const std::vector<Destination>& destinations() const { return destinations_; }

private:
    struct Query {
        std::unique_ptr<Lookup> lookup;
        TimePoint asked = kLongAgo;
    };

    Runtime& runtime_;
    std::vector<Destination> destinations_;
    std::vector<Query> queries_;
    Task on_change_;
};

}  // namespace throng
