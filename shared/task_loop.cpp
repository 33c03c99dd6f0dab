#include "shared/task_loop.h"

#include <algorithm>
#include <set>
#include <thread>

#include "shared/ids.h"

namespace throng {

TaskLoop::TaskId TaskLoop::add(int thread, std::vector<TaskId> dependencies,
                               std::function<Result<void>()> work) {
    for (const TaskId dependency : dependencies) {
        THRONG_ASSERT(raw(dependency) < tasks_.size());
    }
    tasks_.push_back({thread, std::move(dependencies), std::move(work)});
    return TaskId{tasks_.size() - 1};
}

Result<void> TaskLoop::run() {
    std::set<int> numbers;
    for (const Task& task : tasks_) {
        numbers.insert(task.thread);
    }
    std::vector<std::thread> threads;
    for (const int number : numbers) {
        if (number != kMainThread) {
            threads.emplace_back([this, number] { serve(number); });
        }
    }
    if (numbers.contains(kMainThread)) {
        serve(kMainThread);
    }
    for (std::thread& thread : threads) {
        thread.join();
    }
    return ending_;
}

void TaskLoop::stop() {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    changed_.notify_all();
}

void TaskLoop::serve(int thread) {
    std::unique_lock lock(mutex_);
    for (size_t index = 0; !stopping_; index = (index + 1) % tasks_.size()) {
        Task& task = tasks_[index];
        if (task.thread != thread) {
            continue;
        }
        const auto is_ahead = [&](TaskId other) { return tasks_[raw(other)].rounds > task.rounds; };
        changed_.wait(lock, [&] {
            return stopping_ ||
                   std::all_of(task.dependencies.begin(), task.dependencies.end(), is_ahead);
        });
        if (stopping_) {
            return;
        }
        lock.unlock();
        const Result<void> done = task.work();
        lock.lock();
        ++task.rounds;
        if (!done) {
            ending_ = ending_ ? done : ending_;
            stopping_ = true;
        }
        changed_.notify_all();
    }
}

}  // namespace throng
