#include "sim/crowd/cpu/thread_pool.h"

#include <chrono>

namespace throng {
namespace {

/// Longer than the gap between two loops of a step. Waking a thread that sleeps costs about as
/// much.
constexpr std::chrono::microseconds kSpin{200};

/// Gives the new value.
uint32_t await_change(const std::atomic<uint32_t>& value, uint32_t old) {
    const auto end = std::chrono::steady_clock::now() + kSpin;
    while (value == old && std::chrono::steady_clock::now() < end) {
    }
    value.wait(old);
    return value;
}

}  // namespace

ThreadPool::ThreadPool(int threads) : shares_(threads) {
    for (int thread = 1; thread < threads; ++thread) {
        helpers_.emplace_back([this, thread] { help(thread); });
    }
}

ThreadPool::~ThreadPool() {
    stopping_ = true;
    ++loops_begun_;
    loops_begun_.notify_all();
    for (std::thread& helper : helpers_) {
        helper.join();
    }
}

void ThreadPool::run(int blocks) {
    for (int thread = 0; thread < size(); ++thread) {
        shares_[thread].next = blocks * thread / size();
        shares_[thread].end = blocks * (thread + 1) / size();
    }
    if (blocks > 1 && !helpers_.empty()) {
        helpers_at_work_ = helpers_.size();
        ++loops_begun_;
        loops_begun_.notify_all();
    }
    take_blocks(0);
    for (uint32_t at_work = helpers_at_work_; at_work > 0;) {
        at_work = await_change(helpers_at_work_, at_work);
    }
}

void ThreadPool::help(int thread) {
    for (uint32_t loop = await_change(loops_begun_, 0); !stopping_;
         loop = await_change(loops_begun_, loop)) {
        take_blocks(thread);
        --helpers_at_work_;
        helpers_at_work_.notify_one();
    }
}

void ThreadPool::take_blocks(int thread) {
    for (int turn = 0; turn < size(); ++turn) {
        Share& share = shares_[(thread + turn) % size()];
        for (int block = share.next++; block < share.end; block = share.next++) {
            call_(work_, thread, block);
        }
    }
}

}  // namespace throng
