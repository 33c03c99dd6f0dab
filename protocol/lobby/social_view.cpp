#include "protocol/lobby/social_view.h"

#include <algorithm>

#include "protocol/lobby/limits.h"
#include "protocol/schema/lobby.pb.h"
#include "shared/text.h"

namespace throng {
namespace {

constexpr size_t kHistory = 16;
/// With every player's steps beside them, this many bytes of arrivals still fit one datagram.
constexpr size_t kMaxArrivalBytes = 820;

bool by_account(const Sighting& a, const Sighting& b) {
    return a.account < b.account;
}

}  // namespace

SocialPosition SocialPosition::clamped(int64_t x, int64_t y) {
    return {static_cast<int32_t>(std::clamp<int64_t>(x, 0, kSocialSpaceSize - 1)),
            static_cast<int32_t>(std::clamp<int64_t>(y, 0, kSocialSpaceSize - 1))};
}

void SocialEncoder::encode(std::vector<Sighting> view,
                           const std::function<const std::string&(AccountId)>& name_of,
                           wire::SocialUpdate& update) {
    const uint32_t age = ++number_ - acknowledged_;
    const bool has_baseline = acknowledged_ != 0 && age >= 1 && age <= history_.size();
    const std::vector<Sighting> none;
    const std::vector<Sighting>& baseline = has_baseline ? history_[age - 1] : none;
    update.set_number(number_);
    update.set_baseline_age(has_baseline ? age : 0);

    for (size_t i = 0; i < baseline.size(); ++i) {
        const auto found = std::lower_bound(view.begin(), view.end(), baseline[i], by_account);
        if (found == view.end() || found->account != baseline[i].account) {
            update.set_departed(update.departed() | 1U << i);
        } else {
            update.add_steps(found->position.x - baseline[i].position.x);
            update.add_steps(found->position.y - baseline[i].position.y);
        }
    }
    size_t arrival_bytes = 0;
    std::erase_if(view, [&](const Sighting& sighting) {
        if (std::binary_search(baseline.begin(), baseline.end(), sighting, by_account)) {
            return false;
        }
        if (arrival_bytes > kMaxArrivalBytes) {
            return true;
        }
        wire::SocialUpdate::Arrival& arrival = *update.add_arrivals();
        arrival.set_account(raw(sighting.account));
        arrival.set_name(name_of(sighting.account));
        arrival.set_x(sighting.position.x);
        arrival.set_y(sighting.position.y);
        arrival_bytes += arrival.ByteSizeLong() + 2;
        return false;
    });
    history_.push_front(std::move(view));
    history_.resize(std::min(history_.size(), kHistory));
}

bool SocialDecoder::decode(const wire::SocialUpdate& update) {
    const auto baseline = std::find_if(history_.begin(), history_.end(), [&](const auto& entry) {
        return entry.first == update.number() - update.baseline_age();
    });
    if (update.number() <= number() || (update.baseline_age() != 0 && baseline == history_.end())) {
        return false;
    }
    std::vector<NearbyPlayer> view;
    for (size_t i = 0; update.baseline_age() != 0 && i < baseline->second.size(); ++i) {
        if ((update.departed() >> i & 1) == 0) {
            view.push_back(baseline->second[i]);
        }
    }
    if (static_cast<size_t>(update.steps_size()) != 2 * view.size() ||
        view.size() + update.arrivals_size() > kPlayersInView) {
        return false;
    }
    int step = 0;
    for (NearbyPlayer& player : view) {
        SocialPosition& position = player.sighting.position;
        position = SocialPosition::clamped(int64_t{position.x} + update.steps(step),
                                           int64_t{position.y} + update.steps(step + 1));
        step += 2;
    }
    for (const wire::SocialUpdate::Arrival& arrival : update.arrivals()) {
        view.push_back(
            {{AccountId{arrival.account()}, SocialPosition::clamped(arrival.x(), arrival.y())},
             printable(arrival.name().substr(0, kMaxNameBytes))});
    }
    std::sort(view.begin(), view.end(), [](const NearbyPlayer& a, const NearbyPlayer& b) {
        return by_account(a.sighting, b.sighting);
    });
    history_.emplace_front(update.number(), std::move(view));
    history_.resize(std::min(history_.size(), kHistory + 1));
    return true;
}

}  // namespace throng
