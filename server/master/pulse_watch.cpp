#include "server/master/pulse_watch.h"

namespace throng {
namespace {

constexpr Duration kPulseReadInterval = 500ms;

bool looks_old(WallTime pulsed, WallTime date) {
    return std::chrono::abs(date - pulsed) >= kLeaseLength;
}

}  // namespace

bool Liveness::has_lapsed(const std::string& server, WallTime pulsed) const {
    const auto seen = sightings_->find(server);
    return seen != sightings_->end() && seen->second.pulsed == pulsed &&
           now_ - seen->second.since >= kLeaseLength;
}

bool Liveness::is_alive(const EnrolledServer& server) const {
    const auto seen = sightings_->find(server.name);
    if (seen == sightings_->end()) {
        return !looks_old(server.pulsed, date_);
    }
    return seen->second.pulsed != server.pulsed ||
           (!seen->second.presumed_dead && !has_lapsed(server.name, server.pulsed));
}

PulseWatch::PulseWatch(Runtime& runtime, StoreQueue& queue)
    : runtime_(runtime),
      queue_(queue),
      sightings_(std::make_shared<Liveness::Sightings>()),
      timer_(runtime, [this] { read_pulses(); }) {
    timer_.start_soon();
}

void PulseWatch::read_pulses() {
    const auto servers = std::make_shared<std::vector<EnrolledServer>>();
    queue_.ask(
        [servers](Store& store) -> Result<wire::MasterReply> {
            auto read = store.servers();
            THRONG_TRY(read);
            *servers = std::move(*read);
            return wire::MasterReply();
        },
        [this, servers](const wire::MasterReply& reply) {
            if (reply.failure() == wire::MasterReply::NONE) {
                note(*servers);
            }
            timer_.start(kPulseReadInterval);
        });
}

// A pulse is timed after it was read, so a slow store can only make a lease seem longer.
void PulseWatch::note(const std::vector<EnrolledServer>& servers) {
    auto next = std::make_shared<Liveness::Sightings>();
    for (const EnrolledServer& server : servers) {
        const auto seen = sightings_->find(server.name);
        const bool is_new = seen == sightings_->end();
        (*next)[server.name] =
            !is_new && seen->second.pulsed == server.pulsed
                ? seen->second
                : Liveness::Sighting{server.pulsed, runtime_.now(),
                                     is_new && looks_old(server.pulsed, runtime_.wall_time())};
    }
    sightings_ = std::move(next);
}

}  // namespace throng
