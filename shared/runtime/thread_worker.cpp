#include "shared/runtime/thread_worker.h"

namespace throng {

ThreadWorker::ThreadWorker(std::function<void(Task)> post)
    : post_(std::move(post)), thread_([this] { work(); }) {}

ThreadWorker::~ThreadWorker() {
    *alive_ = false;
    {
        const std::lock_guard lock(mutex_);
        stopping_ = true;
    }
    wake_.notify_one();
    thread_.join();
}

void ThreadWorker::submit(Task job, Task done) {
    {
        const std::lock_guard lock(mutex_);
        jobs_.emplace_back(std::move(job), std::move(done));
    }
    wake_.notify_one();
}

void ThreadWorker::work() {
    while (true) {
        std::unique_lock lock(mutex_);
        wake_.wait(lock, [this] { return stopping_ || !jobs_.empty(); });
        if (stopping_) {
            return;
        }
        auto next = std::move(jobs_.front());
        jobs_.pop_front();
        lock.unlock();

        next.first();
        post_([alive = alive_, done = std::move(next.second)] {
            if (*alive) {
                done();
            }
        });
    }
}

}  // namespace throng
