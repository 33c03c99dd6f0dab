// The two interpreters of the intermediate form. One runs an agent at a time and branches; the
// other runs each instruction for a whole batch, and masks.
#pragma once

#include <functional>
#include <span>

#include "sim/brain/code/code.h"

namespace throng::brain {

constexpr int kBatchSize = 128;

/// One register of a batch.
struct alignas(64) Lanes : std::array<int32_t, kBatchSize> {};

/// What code reaches beyond its registers.
struct Reach {
    const int32_t* table;
    const int32_t* work;
    int seen_width;
    std::function<void(int id, int column, int32_t value)> post;
};

/// Takes an index into Code::shows.
using Watcher = std::function<void(int show, std::span<const int32_t> registers)>;

/// It visits what is seen from `first` up to `end` in `work`. `watcher` may be empty.
void run_single(const Block& block, std::span<int32_t> registers, const Reach& reach, int first,
                int end, const Watcher& watcher);

struct Batch {
    Lanes* registers;
    int agents;
    const Lanes& first;
    const Lanes& end;
};

/// Lanes beyond the agents must have harmless values in all: those of any agent, for instance.
void run_batch(const Block& block, const Batch& batch, const Reach& reach);

}  // namespace throng::brain
