// What the parts of the server share.
#pragma once

#include <map>

#include "server/client.h"
#include "server/scene_shelf.h"
#include "server/settings.h"

namespace throng {

struct Services {
    Runtime& runtime;
    ServerSettings settings;
    Identity authority;  ///< The master's, which signs every certificate.
    Store& store;
    std::unique_ptr<Worker> store_worker;  ///< The only thread that touches `store`.
    SceneShelf scenes{settings.scenes};
    std::map<AccountId, Client*> online{};

    Client* find_online(AccountId account) const {
        const auto found = online.find(account);
        return found != online.end() ? found->second : nullptr;
    }
};

}  // namespace throng
