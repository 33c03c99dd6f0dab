// What each kind of fault does to the simulated world.
#pragma once

#include "tools/harness/scenario.h"
#include "tools/harness/world.h"

namespace throng {

/// A player, or the server where `player` is null.
struct Process {
    SimulatedServer& server;
    SimulatedPlayer* player = nullptr;

    Host& host() const { return player != nullptr ? player->host() : server.host(); }
    VirtualRuntime* runtime() const {
        return player != nullptr ? player->runtime() : server.runtime();
    }
    std::string name() const { return player != nullptr ? player->name() : "the server"; }
};

/// False for a fault that would change nothing, such as crashing what is not running.
bool has_effect(const Fault& fault, const Process& target, const Process& other);

/// Gives back what ends the fault, or nothing for one that is over at once.
Task apply_fault(const Fault& fault, const Process& target, const Process& other, TimePoint now);

std::string describe_fault(const Fault& fault, const Process& target, const Process& other);

/// Whether a fault that is still in force keeps `host` from the server.
bool is_cut_off(const Host& host, const Host& server);

}  // namespace throng
