// A token bucket: allows a burst, then a steady rate.
#pragma once

#include <algorithm>
#include <map>

#include "shared/time.h"

namespace throng {

class RateLimit {
public:
    RateLimit(double per_second, double burst) : per_second_(per_second), burst_(burst) {}

    /// Spends `cost` tokens if that many are there.
    bool allow(TimePoint now, double cost = 1) {
        const bool enough = tokens_at(now) >= cost;
        spend(now, enough ? cost : 0);
        return enough;
    }

    /// Whether or not they are there. A negative cost gives some back.
    void spend(TimePoint now, double cost) {
        tokens_ = tokens_at(now) - cost;
        updated_ = now;
    }

    double tokens_at(TimePoint now) const {
        return std::min(burst_, tokens_ + in_seconds(now - updated_) * per_second_);
    }

private:
    double per_second_;
    double burst_;
    double tokens_ = 0;
    TimePoint updated_ = kLongAgo;
};

/// One bucket for each address, account or the like. It forgets those that are full again.
template <typename Key>
class KeyedRateLimit {
public:
    KeyedRateLimit(double per_second, double burst) : fresh_(per_second, burst), burst_(burst) {}

    bool allow(const Key& key, TimePoint now, double cost = 1) {
        return of(key, now).allow(now, cost);
    }
    bool has(const Key& key, TimePoint now) { return of(key, now).tokens_at(now) >= 1; }
    void spend(const Key& key, TimePoint now, double cost) { of(key, now).spend(now, cost); }

private:
    RateLimit& of(const Key& key, TimePoint now) {
        if (buckets_.size() >= sweep_at_) {
            std::erase_if(buckets_,
                          [&](const auto& entry) { return entry.second.tokens_at(now) >= burst_; });
            sweep_at_ = 2 * buckets_.size() + 64;
        }
        return buckets_.try_emplace(key, fresh_).first->second;
    }

    RateLimit fresh_;
    double burst_;
    std::map<Key, RateLimit> buckets_;
    size_t sweep_at_ = 64;
};

}  // namespace throng
