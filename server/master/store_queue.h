// The way from the network thread to the store: one job at a time, each a transaction.
#pragma once

#include "server/master/terms.h"
#include "server/readings.h"
#include "shared/runtime/runtime.h"

namespace throng {

class StoreQueue {
public:
    using Job = std::function<Result<wire::MasterReply>(Store&)>;

    StoreQueue(Runtime& runtime, Store& store)
        : runtime_(runtime), store_(store), worker_(runtime.make_worker()) {}

    /// `job` may run several times. Where too many are waiting, it fails without running.
    void ask(Job job, ReplyTaker done);
    void report(Readings& readings) const;

private:
    void note(const wire::MasterReply& reply);

    Runtime& runtime_;
    Store& store_;
    size_t waiting_ = 0;
    uint64_t done_ = 0;
    uint64_t failed_ = 0;
    std::string trouble_;
    TimePoint troubled_ = kLongAgo;
    std::unique_ptr<Worker> worker_;
};

}  // namespace throng
