// The real runtime's Worker: one thread and a queue.
#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "shared/runtime/runtime.h"

namespace throng {

class ThreadWorker final : public Worker {
public:
    /// `post` hands a task to the network thread, from any thread.
    explicit ThreadWorker(std::function<void(Task)> post);
    ~ThreadWorker() override;

    void submit(Task job, Task done) override;

private:
    void work();

    std::function<void(Task)> post_;
    std::shared_ptr<bool> alive_ = std::make_shared<bool>(true);  ///< Read on the network thread.
    std::mutex mutex_;
    std::condition_variable wake_;
    std::deque<std::pair<Task, Task>> jobs_;
    bool stopping_ = false;
    std::thread thread_;
};

}  // namespace throng
