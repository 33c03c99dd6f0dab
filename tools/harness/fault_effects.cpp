#include "tools/harness/fault_effects.h"

namespace throng {
namespace {

/// Raises the counts that `direction` names, until the result is called.
Task cut(Direction direction, int& outgoing, int& incoming) {
    const auto change = [direction, &outgoing, &incoming](int by) {
        outgoing += direction != Direction::In ? by : 0;
        incoming += direction != Direction::Out ? by : 0;
    };
    change(1);
    return [change] { change(-1); };
}

Task stop(const Process& target, Exit exit) {
    if (target.player != nullptr) {
        target.player->stop(exit);
        return [player = target.player] { player->start(); };
    }
    target.server.stop(exit);
    return [&server = target.server] { server.start(); };
}

bool is_blocked(const Host& from, const Host& to) {
    const auto blocked = from.blocked_to.find(to.number);
    return from.outgoing_cut > 0 || to.incoming_cut > 0 || from.conditions.loss >= 1 ||
           (blocked != from.blocked_to.end() && blocked->second > 0);
}

}  // namespace

bool has_effect(const Fault& fault, const Process& target, const Process& other) {
    switch (fault.kind) {
    case FaultKind::Block:
        return &target.host() != &other.host();
    case FaultKind::Calendar:
        return fault.jump != 0s;
    case FaultKind::Rebind:
        return target.host().nat != nullptr;
    case FaultKind::Crash:
    case FaultKind::Quit:
    case FaultKind::Stall:
    case FaultKind::Freeze:
    case FaultKind::Desync:
        return target.runtime() != nullptr;
    default:
        return true;
    }
}

Task apply_fault(const Fault& fault, const Process& target, const Process& other, TimePoint now) {
    Host& host = target.host();
    switch (fault.kind) {
    case FaultKind::Crash:
        return stop(target, Exit::Crash);
    case FaultKind::Quit:
        return stop(target, Exit::Clean);
    case FaultKind::Join:
        target.player->start();
        break;
    case FaultKind::Block:
        return cut(fault.direction, host.blocked_to[other.host().number],
                   other.host().blocked_to[host.number]);
    case FaultKind::Isolate:
        return cut(fault.direction, host.outgoing_cut, host.incoming_cut);
    case FaultKind::SendErrors:
        return cut(Direction::Out, host.outgoing_cut, host.incoming_cut);
    case FaultKind::Rebind:
        host.nat->rebind();
        break;
    case FaultKind::Loss:
        host.conditions.loss += fault.loss;
        return [&host, added = fault.loss] { host.conditions.loss -= added; };
    case FaultKind::Stall:
        if (target.player != nullptr) {
            target.player->stall_game(*fault.lasts);
        } else {
            target.runtime()->stall_workers(*fault.lasts);
        }
        return [] {};
    case FaultKind::Freeze:
        target.runtime()->freeze(*fault.lasts);
        return [] {};
    case FaultKind::Desync:
        target.player->corrupt_crowd();
        break;
    case FaultKind::Hiccup:
        host.uplink.hold(now + *fault.lasts);
        host.downlink.hold(now + *fault.lasts);
        return [] {};
    case FaultKind::Calendar:
        host.calendar_shift += fault.jump;
        return [&host, jump = fault.jump] { host.calendar_shift -= jump; };
    case FaultKind::Slow:
        host.extra_job_times += fault.factor - 1;
        return [&host, added = fault.factor - 1] { host.extra_job_times -= added; };
    }
    return nullptr;
}

std::string describe_fault(const Fault& fault, const Process& target, const Process& other) {
    std::string text = fmt::format("{}: {}", kFaultNames[raw(fault.kind)], target.name());
    if (fault.kind == FaultKind::Block) {
        constexpr std::array kLinks{"and", "to", "from"};
        text += fmt::format(" {} {}", kLinks[raw(fault.direction)], other.name());
    } else if (fault.kind == FaultKind::Isolate && fault.direction != Direction::Both) {
        text += fmt::format(", {}wards only", kDirectionNames[raw(fault.direction)]);
    } else if (fault.kind == FaultKind::Loss) {
        text += fmt::format(", {:.0f}% more", 100 * fault.loss);
    } else if (fault.kind == FaultKind::Calendar) {
        text += fmt::format(", {:+.3g} h", in_seconds(fault.jump) / 3600);
    } else if (fault.kind == FaultKind::Slow) {
        text += fmt::format(", {} times", fault.factor);
    }
    return text;
}

bool is_cut_off(const Host& host, const Host& server) {
    return is_blocked(host, server) || is_blocked(server, host);
}

}  // namespace throng
