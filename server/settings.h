// What an operator chooses for a server. docs/operations.md explains each.
#pragma once

#include "shared/runtime/destinations.h"

namespace throng {

struct AcceptLimits {
    int connections = 10000;
    int connections_per_address = 256;
    int unnamed_per_address = 64;  ///< That have not logged in yet.
};

struct ServerSettings {
    Address listen;
    int match_players = 4;
    int match_bots = 0;
    int match_seconds = 300;
    int crowd_agents = 50000;
    uint32_t crowd_model = 0;     ///< An index into kCrowdModels.
    std::vector<Bytes> scenes;    ///< See SceneStore.
    std::vector<float> detector;  ///< The weights, unless they are the shipped ones.
    /// After this long in the queue, a player is matched with anyone.
    Duration matchmaking_patience = 0s;
    /// For the directory. Empty: where the master sees this server.
    std::vector<Destination> public_addresses;

    /// How long a member keeps its place after its connection to the server has timed out.
    Duration absence_grace = 10s;
    AcceptLimits accept_limits;
    /// Login attempts from one address; eight seconds' worth may come at once.
    double logins_per_second = 4;
    /// From one address; two hours' worth may come at once.
    double registrations_per_hour = 60;
    /// What the server relays for one account; two seconds' worth may come at once.
    double relay_bytes_per_second = 192 * 1024;
};

}  // namespace throng
