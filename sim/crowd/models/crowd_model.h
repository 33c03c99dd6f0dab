// A crowd model other than the plain flock: the passes of one step, and what its states look like.
#pragma once

#include <algorithm>
#include <memory>

#include "sim/crowd/flock_scene.h"
#include "sim/crowd/rules/pass_layouts.h"

namespace throng {

/// Which file of kernels the passes use.
enum class ModelFamily { Herd, Field, StateMachine, Colony, Brain };

struct PassPlan {
    ModelFamily family{};
    ModelParams params{};
    std::vector<Pass> passes;
    std::vector<int32_t> table;
    size_t work_size = 0;
    size_t memory_size = 0;  ///< The part of `work` that is state.
    size_t cells_size = 1;

    /// Lays `work` out as columns of `length`, with `padding` zeros before and after each.
    void set_columns(int columns, int length, int padding) {
        params.column_start = padding;
        params.column_length = length + padding;
        work_size = padding + size_t{1} * columns * params.column_length;
    }
};

class CrowdModel {
public:
    virtual ~CrowdModel() = default;

    const PassPlan& plan() const { return plan_; }

    /// Turns agents that are spread evenly, in order of id, into the first state.
    virtual void start(std::vector<Agent>& agents) const = 0;
    /// For agents whose ids, positions and velocities are known to be in range.
    virtual bool is_state(std::span<const Agent> agents) const = 0;
    virtual std::vector<int32_t> first_memory() const { return {}; }
    /// For one that is known to have the right size.
    virtual bool is_memory(std::span<const int32_t> /*memory*/) const { return true; }
    /// The SPIR-V of a family whose kernels are not built in.
    virtual Result<std::vector<uint32_t>> shader() const { return std::vector<uint32_t>(); }
    /// Where an agent belongs in the back ends' arrays.
    virtual int slot_of(const Agent& agent) const { return agent.id; }

protected:
    PassPlan plan_;
};

using ModelResult = Result<std::shared_ptr<const CrowdModel>>;

ModelResult make_herd_model(const Flock& flock);
ModelResult make_field_model(const Flock& flock);
ModelResult make_machine_model(const Flock& flock);

/// Deals the ids out to kinds, in proportion to their shares.
class KindRanges {
public:
    template <typename Kinds>
    KindRanges(const Kinds& kinds, int agents) {
        int64_t total = 0;
        for (const auto& kind : kinds) {
            total += kind.share;
        }
        int64_t so_far = 0;
        for (const auto& kind : kinds) {
            so_far += kind.share;
            ends_.push_back(static_cast<int>(agents * so_far / std::max<int64_t>(total, 1)));
        }
    }

    int first_of(size_t kind) const { return kind == 0 ? 0 : ends_[kind - 1]; }
    bool is_empty(size_t kind) const { return first_of(kind) == ends_[kind]; }
    int kind_of(int id) const {
        return static_cast<int>(std::upper_bound(ends_.begin(), ends_.end(), id) - ends_.begin());
    }

private:
    std::vector<int> ends_;
};

}  // namespace throng
