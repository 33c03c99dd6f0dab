// The real runtime's names: getaddrinfo(), at once or on a thread.
#pragma once

#include "shared/runtime/runtime.h"

namespace throng {

/// Up to four addresses of each family, IPv4 first. Blocks while DNS answers.
Result<std::vector<Address>> ask_system_resolver(const HostName& name);

/// The system's resolver cannot be interrupted, so the thread is left to end by itself.
class ThreadLookup final : public Lookup {
public:
    /// `post` hands a task to the network thread, from any thread.
    ThreadLookup(const HostName& name, Done done, std::function<void(Task)> post);
    ThreadLookup(const ThreadLookup&) = delete;
    ThreadLookup& operator=(const ThreadLookup&) = delete;
    ~ThreadLookup() override;

private:
    struct Shared;
    std::shared_ptr<Shared> shared_;
};

}  // namespace throng
