// A fixed set of threads that share out the blocks of one loop at a time, without allocating.
#pragma once

#include <atomic>
#include <barrier>
#include <thread>
#include <vector>

namespace throng {

class Crew {
public:
    /// The calling thread counts as one.
    explicit Crew(int threads);
    Crew(const Crew&) = delete;
    Crew& operator=(const Crew&) = delete;
    ~Crew();

    int size() const { return static_cast<int>(helpers_.size()) + 1; }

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
    void run(int blocks);
    void take_blocks(int thread);

    const void* work_ = nullptr;
    void (*call_)(const void*, int, int) = nullptr;
    int blocks_ = 0;
    bool stopping_ = false;
    std::atomic<int> next_block_ = 0;
    std::barrier<> meeting_;
    std::vector<std::thread> helpers_;
};

}  // namespace throng
