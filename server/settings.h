// What an operator chooses for a server.
#pragma once

#include "security/password.h"
#include "shared/runtime/address.h"
#include "shared/time.h"

namespace throng {

struct ServerSettings {
    Address listen;
    int match_players = 4;
    int match_bots = 0;
    int match_seconds = 300;
    int crowd_agents = 50000;
    uint32_t crowd_model = 0;     ///< An index into kCrowdModels.
    std::vector<Bytes> scenes;    ///< See SceneShelf.
    std::vector<float> detector;  ///< The weights, unless they are the shipped ones.
    PasswordCost password_cost;

    /// How long a member keeps its place after its connection to the server has timed out.
    Duration absence_grace = 10s;
    size_t max_clients = 10000;
    size_t max_unnamed_per_address = 64;  ///< Connections that have not logged in yet.
    /// Login attempts from one address; eight seconds' worth may come at once.
    double logins_per_second = 4;
    /// What the server relays for one member; two seconds' worth may come at once.
    double relay_bytes_per_second = 192 * 1024;
};

}  // namespace throng
