#include "shared/runtime/destinations.h"

#include "shared/log.h"
#include "shared/text.h"

namespace throng {

std::string Destination::to_string() const {
    return name ? fmt::format("{}:{}", name->host, name->port) : addresses.front().to_string();
}

Result<std::vector<Destination>> resolve_destinations(Runtime& runtime, std::string_view list) {
    const auto parts = split(list, ',');
    if (parts.size() > kMaxDestinations) {
        return bad_input("there are more than {} hosts", kMaxDestinations);
    }
    std::vector<Destination> destinations;
    std::vector<Error> failures;
    for (const std::string_view part : parts) {
        const auto name = HostName::parse(part);
        THRONG_TRY(name);
        const auto found = runtime.resolve_now(*name);
        if (name->port == 0 || (found && found->front().is_unspecified())) {
            return bad_input(
                "'{}' is an address to listen on, not one to connect to; try 127.0.0.1 and the "
                "server's port",
                part);
        }
        if (!found) {
            failures.push_back(found.error());
        }
        destinations.push_back({found ? *found : std::vector<Address>(),
                                name->literal() ? std::nullopt : std::optional(*name)});
    }
    if (failures.size() == destinations.size()) {
        return failures.empty() ? bad_input("no HOST:PORT is given") : failures.front();
    }
    for (const Error& error : failures) {
        log::warning("{}; going on with the others", error.message);
    }
    return destinations;
}

std::vector<Address> addresses_of(const std::vector<Destination>& destinations) {
    std::vector<Address> all;
    for (const Destination& destination : destinations) {
        all.insert(all.end(), destination.addresses.begin(), destination.addresses.end());
    }
    return all;
}

DestinationResolver::DestinationResolver(Runtime& runtime, std::vector<Destination> destinations,
                                         Task on_change)
    : runtime_(runtime),
      destinations_(std::move(destinations)),
      queries_(destinations_.size()),
      on_change_(std::move(on_change)) {}

void DestinationResolver::refresh(size_t index) {
    Query& query = queries_.at(index);
    Destination& destination = destinations_[index];
    if (!destination.name || query.lookup || runtime_.now() - query.asked < kLeastInterval) {
        return;
    }
    query.asked = runtime_.now();
    query.lookup = runtime_.resolve(
        *destination.name, [this, &query, &destination](const Result<std::vector<Address>>& found) {
            query.lookup.reset();
            if (!found) {
                log::debug("{}", found.error().message);
            } else if (std::exchange(destination.addresses, *found) != *found) {
                on_change_();
            }
        });
}

void DestinationResolver::refresh_all() {
    for (size_t index = 0; index < destinations_.size(); ++index) {
        refresh(index);
    }
}

}  // namespace throng
