// A fixed set of threads that share out the blocks of one loop at a time, without allocating.
#pragma once

#include <algorithm>
#include <atomic>
#include <thread>
#include <vector>

namespace throng {

/// As many as the machine runs at once.
inline int usable_threads() {
    return static_cast<int>(std::clamp(std::thread::hardware_concurrency(), 1U, 256U));
}

/// Keeps the greater value, while other threads may do the same.
template <typename Number>
void raise_shared(Number& shared, Number value) {
    const std::atomic_ref number(shared);
    for (Number seen = number.load(std::memory_order_relaxed);
         seen < value && !number.compare_exchange_weak(seen, value, std::memory_order_relaxed);) {
    }
}

class ThreadPool {
public:
    /// The calling thread counts as one.
    explicit ThreadPool(int threads);
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;
    ~ThreadPool();

    int size() const { return static_cast<int>(shares_.size()); }

    /// Calls `work(thread, block)` for every block below `blocks`, and returns when all are done.
    template <typename Work>
    void share(int blocks, const Work& work) {
        work_ = &work;
        call_ = [](const void* erased, int thread, int block) {
            (*static_cast<const Work*>(erased))(thread, block);
        };
        run(blocks);
    }

private:
    /// A thread takes the same stretch of every loop, which is then still in its cache, and helps
    /// the others when it is through.
    struct alignas(64) Share {
        std::atomic<int> next = 0;
        int end = 0;
    };

    void run(int blocks);
    void help(int thread);
    void take_blocks(int thread);

    const void* work_ = nullptr;
    void (*call_)(const void*, int, int) = nullptr;
    bool stopping_ = false;
    std::vector<Share> shares_;
    std::atomic<uint32_t> loops_begun_ = 0;
    std::atomic<uint32_t> helpers_at_work_ = 0;
    std::vector<std::thread> helpers_;
};

}  // namespace throng
