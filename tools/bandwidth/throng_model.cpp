// The same comings and goings on the shipped server and client. Everyone in the social space walks
// all the time. A match is a group of one, since matches cost the server only their keep-alives.

#include "protocol/lobby/limits.h"
#include "tools/bandwidth/workload.h"
#include "tools/harness/world.h"
#include "tools/load/stroll.h"

namespace throng {
namespace {

constexpr Duration kSurveyInterval = 1013ms;
/// Someone who has just come back is not yet expected to see, or to be seen.
constexpr Duration kSettlingTime = 1s;

class Walker final : private Participant::Listener {
public:
    Walker(Network& network, const LoginDetails& login, Itinerary itinerary)
        : runtime_(network, network.add_host()),
          stroll_(runtime_.random_number()),
          itinerary_(itinerary),
          endpoint_(
              *Endpoint::open(runtime_, {}, Identity(SecretKey(runtime_.random_bytes<32>())))),
          participant_(runtime_, *endpoint_, login, {}, *this),
          walk_timer_(runtime_, [this] { walk(); }),
          stay_timer_(runtime_, [this] {
              itinerary_.move_on();
              follow_itinerary();
          }) {
        walk_timer_.repeat(kSocialInterval);
        follow_itinerary();
    }

    const Participant& participant() const { return participant_; }
    bool settled() const {
        return participant_.space() == Space::Social && runtime_.now() - away_ > kSettlingTime;
    }
    Vec2 position() const { return stroll_.position(runtime_.now()); }

private:
    void follow_itinerary() {
        participant_.leave_group();
        participant_.set_queued(itinerary_.in_match());
        stay_timer_.start(itinerary_.draw_stay());
    }

    void walk() {
        participant_.move_to(stroll_.walk(runtime_.now()));
        away_ = participant_.space() != Space::Social ? runtime_.now() : away_;
    }

    VirtualRuntime runtime_;
    Stroll stroll_;
    Itinerary itinerary_;
    std::unique_ptr<Endpoint> endpoint_;
    Participant participant_;
    TimePoint away_;
    Timer walk_timer_;
    Timer stay_timer_;
};

/// Compares what clients know with where everyone really is.
class Survey {
public:
    void take(const std::deque<Walker>& walkers) {
        std::map<AccountId, Vec2> truth;
        for (const Walker& walker : walkers) {
            if (walker.settled()) {
                truth[walker.participant().account()] = walker.position();
            }
        }
        std::map<AccountId, uint64_t> updates;
        for (const Walker& walker : walkers) {
            if (walker.settled()) {
                check_view(walker, truth);
                updates[walker.participant().account()] = walker.participant().social_updates();
            }
        }
        for (const auto& [account, count] : updates) {
            if (const auto before = updates_.find(account); before != updates_.end()) {
                update_rate_.add(static_cast<double>(count - before->second) /
                                 in_seconds(kSurveyInterval));
            }
        }
        updates_ = std::move(updates);
    }

    void fill(ServerLoad& load) const {
        load.updates_per_second = update_rate_.value();
        load.nearest_in_view = in_view_.value();
        load.position_age_ms = age_ms_.value();
    }

private:
    struct Mean {
        double sum = 0;
        double count = 0;

        void add(double sample) {
            sum += sample;
            ++count;
        }
        double value() const { return count > 0 ? sum / count : 0; }
    };

    void check_view(const Walker& walker, const std::map<AccountId, Vec2>& truth) {
        std::vector<std::pair<float, AccountId>> by_distance;
        const Vec2 here = walker.position();
        for (const auto& [account, position] : truth) {
            if (account != walker.participant().account()) {
                by_distance.emplace_back((position - here).length(), account);
            }
        }
        std::sort(by_distance.begin(), by_distance.end());
        by_distance.resize(std::min(by_distance.size(), kPlayersInView));
        const auto& view = walker.participant().nearby();
        for (const auto& near : by_distance) {
            const auto seen = std::find_if(
                view.begin(), view.end(),
                [&](const NearbyPlayer& player) { return player.sighting.account == near.second; });
            in_view_.add(seen != view.end() ? 1 : 0);
            if (seen != view.end()) {
                const SocialPosition& known = seen->sighting.position;
                const Vec2 error = truth.at(near.second) -
                                   Vec2{static_cast<float>(known.x), static_cast<float>(known.y)};
                age_ms_.add(1000 * error.length() / Stroll::kSpeed);
            }
        }
    }

    std::map<AccountId, uint64_t> updates_;
    Mean update_rate_;
    Mean in_view_;
    Mean age_ms_;
};

}  // namespace

ServerLoad measure_throng(const Workload& workload,
                          const std::function<void(Duration)>& on_progress) {
    Network network(workload.seed);
    network.set_tracing(false);
    SimulatedServer server(network, {}, {.match_players = 1, .match_seconds = kMaxMatchSeconds});
    server.start();
    std::deque<Walker> walkers;
    for (int client = 0; client < workload.clients; ++client) {
        walkers.emplace_back(network, server.login_for(fmt::format("player {}", client + 1)),
                             Itinerary(workload, client));
        network.run_for(7ms);  // So that they do not all act in the same instant.
    }
    Survey survey;
    while (network.now().time_since_epoch() < workload.length) {
        network.run_for(kSurveyInterval);
        survey.take(walkers);
        on_progress(network.now().time_since_epoch());
    }
    const double seconds = in_seconds(network.now().time_since_epoch());
    ServerLoad load{static_cast<double>(server.host().wire_bytes_sent) / seconds,
                    static_cast<double>(server.host().wire_bytes_received) / seconds};
    survey.fill(load);
    return load;
}

}  // namespace throng
