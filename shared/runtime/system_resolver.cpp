#include "shared/runtime/system_resolver.h"

#include <netdb.h>

#include <algorithm>
#include <mutex>
#include <thread>

#include "shared/runtime/datagram_batch.h"

namespace throng {
namespace {

constexpr int kMostAddressesOfFamily = 4;

}  // namespace

Result<std::vector<Address>> ask_system_resolver(const HostName& name) {
    const addrinfo hints{.ai_family = AF_UNSPEC, .ai_socktype = SOCK_DGRAM};
    addrinfo* list = nullptr;
    if (const int error = getaddrinfo(name.host.c_str(), nullptr, &hints, &list); error != 0) {
        return failure("cannot find the host '{}': {}", name.host, gai_strerror(error));
    }
    const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(list, &freeaddrinfo);
    std::vector<Address> addresses;
    for (const int family : {AF_INET, AF_INET6}) {
        int room = kMostAddressesOfFamily;
        for (const addrinfo* entry = list; entry != nullptr && room > 0; entry = entry->ai_next) {
            const Address address{from_socket_name(entry->ai_addr).host, name.port};
            if (entry->ai_family == family && std::ranges::count(addresses, address) == 0) {
                addresses.push_back(address);
                --room;
            }
        }
    }
    return addresses;
}

struct ThreadLookup::Shared {
    std::mutex mutex;
    std::function<void(Task)> post;  ///< Under the mutex. Null once the lookup is gone.
    Done done;                       ///< On the network thread. Likewise.
};

ThreadLookup::ThreadLookup(const HostName& name, Done done, std::function<void(Task)> post)
    : shared_(std::make_shared<Shared>()) {
    shared_->post = std::move(post);
    shared_->done = std::move(done);
    std::thread([name, shared = shared_] {
        const auto answer = ask_system_resolver(name);
        const std::lock_guard lock(shared->mutex);
        if (shared->post) {
            shared->post([shared, answer] {
                if (const Done waiting = std::exchange(shared->done, nullptr)) {
                    waiting(answer);
                }
            });
        }
    }).detach();
}

ThreadLookup::~ThreadLookup() {
    shared_->done = nullptr;
    const std::lock_guard lock(shared_->mutex);
    shared_->post = nullptr;
}

}  // namespace throng
