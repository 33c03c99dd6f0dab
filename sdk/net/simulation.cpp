#include "throng/simulation.h"

#include "sdk/machine_inner.h"
#include "tools/harness/network/virtual_runtime.h"

namespace throng::net {
namespace {

VirtualRuntime& process_of(Machine& machine) {
    THRONG_ASSERT(machine.inner().is_simulated);
    return static_cast<VirtualRuntime&>(*machine.inner().runtime);
}

/// Faults are counts, because they can overlap.
void raise_for(Network& network, int& fault, Duration duration) {
    ++fault;
    network.events().add(network.now() + std::max<Duration>(duration, 0s), [&fault] { --fault; });
}

}  // namespace

struct Simulation::Inner {
    explicit Inner(uint64_t seed) : network(seed) {}

    Network network;
    std::deque<Machine> machines;
};

Simulation::Simulation(uint64_t seed) : inner_(std::make_unique<Inner>(seed)) {}

Simulation::~Simulation() = default;

Machine& Simulation::add_machine(const Conditions& conditions) {
    Host& host = inner_->network.add_host({.delay = std::max<Duration>(conditions.delay, 0s),
                                           .jitter = std::max<Duration>(conditions.jitter, 0s),
                                           .loss = conditions.loss,
                                           .duplication = conditions.duplication,
                                           .reordering = conditions.reordering,
                                           .upload_kbit = std::max(conditions.upload_kbit, 0),
                                           .download_kbit = std::max(conditions.download_kbit, 0),
                                           .nat = static_cast<NatType>(conditions.nat)});
    return inner_->machines.emplace_back(std::make_unique<Machine::Inner>(
        Machine::Inner{std::make_unique<VirtualRuntime>(inner_->network, host), [] {},
                       [this](Duration duration) { run_for(duration); }, true}));
}

void Simulation::run_for(Duration duration) {
    inner_->network.run_for(std::max<Duration>(duration, 0s));
}

bool Simulation::run_until(const std::function<bool()>& done, Duration limit) {
    return inner_->network.run_until(done, limit);
}

void Simulation::crash(Machine& machine) {
    process_of(machine).kill();
    freeze(machine, 24h * 365 * 100);
}

void Simulation::freeze(Machine& machine, Duration duration) {
    process_of(machine).freeze(duration);
}

void Simulation::isolate(Machine& machine, Duration duration) {
    raise_for(inner_->network, process_of(machine).host().incoming_cut, duration);
    raise_for(inner_->network, process_of(machine).host().outgoing_cut, duration);
}

void Simulation::block(Machine& one, Machine& other, Duration duration) {
    Host& first = process_of(one).host();
    Host& second = process_of(other).host();
    raise_for(inner_->network, first.blocked_to[second.number], duration);
    raise_for(inner_->network, second.blocked_to[first.number], duration);
}

uint64_t Simulation::trace_hash() const {
    return inner_->network.trace_hash();
}

}  // namespace throng::net
