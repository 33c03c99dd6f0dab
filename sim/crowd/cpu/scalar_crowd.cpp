#include "sim/crowd/cpu/scalar_crowd.h"

#include "sim/crowd/cpu/cell_grid.h"
#include "sim/crowd/cpu/fingerprint.h"

namespace throng {
namespace {

class ScalarCrowd final : public Crowd {
public:
    explicit ScalarCrowd(const Flock& flock)
        : Crowd(flock),
          grid_(flock.params()),
          cells_(flock.params().agents),
          sorted_(cells_.size()),
          sightings_(cells_.size()) {}

    Backend backend() const override { return Backend::Scalar; }

    Result<void> read(std::vector<Agent>& agents) override {
        agents = agents_;
        return {};
    }

private:
    Result<void> write(std::span<const Agent> agents) override {
        agents_.assign(agents.begin(), agents.end());
        return {};
    }

    Result<Fingerprint> fingerprint() override {
        return fingerprint_of_state(flock().params(), agents_, {});
    }

    Result<void> advance(const StepInput& input, Contacts& contacts) override {
        ScalarRules rules{flock().params(), input, contacts.data()};
        sort(rules);
        for (size_t place = 0; place < sorted_.size(); ++place) {
            const int id = sorted_[place].id;
            const ScalarRules::Motion motion = rules.motion_of(sorted_[place]);
            const ScalarRules::Sighting self = sightings_[place];
            ScalarRules::Impression seen = rules.empty_impression();
            grid_.for_each_candidate(rules, motion.position, [&](int32_t other) {
                seen = rules.perceive(seen, self, sightings_[other]);
            });
            agents_[place] = rules.agent_of(id, rules.steer(id, motion, self.heading, seen));
        }
        return {};
    }

    void sort(ScalarRules& rules) {
        for (size_t index = 0; index < agents_.size(); ++index) {
            cells_[index] = rules.cell_of(rules.motion_of(agents_[index]).position);
        }
        grid_.sort(cells_);
        for (size_t place = 0; place < agents_.size(); ++place) {
            sorted_[place] = agents_[grid_.order()[place]];
            sightings_[place] = rules.sighting_of(rules.motion_of(sorted_[place]));
        }
    }

    CellGrid grid_;
    std::vector<int32_t> cells_;
    std::vector<Agent> agents_;
    std::vector<Agent> sorted_;
    std::vector<ScalarRules::Sighting> sightings_;
};

}  // namespace

std::unique_ptr<Crowd> make_scalar_crowd(const Flock& flock) {
    return std::make_unique<ScalarCrowd>(flock);
}

}  // namespace throng
