#include "protocol/mesh/upload_meter.h"

namespace throng {
namespace {

constexpr double kLeastDeliveredShare = 0.7;
constexpr Duration kMostQueueingDelay = 150ms;
/// A short outage spoils one interval; a small uplink spoils them all.
constexpr int kIntervalsUntilThin = 2;
/// With fewer links there is no fan-out worth handing over.
constexpr size_t kLeastLinks = 2;

}  // namespace

void UploadMeter::update(const std::vector<Reading>& readings, TimePoint now) {
    const Symptom symptom = examine(readings);
    congested_intervals_ = symptom != Symptom::None ? congested_intervals_ + 1 : 0;
    if (thin_until_ && now >= *thin_until_) {
        thin_until_.reset();
    }
    if (congested_intervals_ >= kIntervalsUntilThin && symptom == Symptom::Queueing) {
        thin_until_ = TimePoint::max();
    } else if (congested_intervals_ >= kIntervalsUntilThin && !thin_until_) {
        thin_until_ = now + next_trial_;
        next_trial_ *= 4;
    }
}

UploadMeter::Symptom UploadMeter::examine(const std::vector<Reading>& readings) {
    std::map<PeerId, Delivery> current;
    size_t measured = 0;
    size_t suffering = 0;
    size_t queueing = 0;
    for (const Reading& reading : readings) {
        current[reading.peer] = reading.delivery;
        const auto before = previous_.find(reading.peer);
        if (before == previous_.end() || reading.delivery.sent <= before->second.sent) {
            continue;
        }
        const auto sent = static_cast<double>(reading.delivery.sent - before->second.sent);
        const double arrived = static_cast<double>(reading.delivery.arrived) -
                               static_cast<double>(before->second.arrived);
        const bool queued =
            reading.quality.round_trip - reading.quality.least_round_trip > kMostQueueingDelay;
        ++measured;
        suffering += arrived < kLeastDeliveredShare * sent || queued ? 1 : 0;
        queueing += queued ? 1 : 0;
    }
    previous_ = std::move(current);
    const auto most = [measured](size_t links) {
        return links >= kLeastLinks && 3 * links >= 2 * measured;
    };
    if (most(queueing)) {
        return Symptom::Queueing;
    }
    return most(suffering) ? Symptom::Loss : Symptom::None;
}

}  // namespace throng
