// A game loop as tasks with dependencies, after Joselli et al.'s adaptive game loop. Tasks that
// share a thread are coupled: they run in turn, once a round. Threads run their rounds at their own
// pace, except where a task depends on one of another thread, and so waits for its round of that
// number.
#pragma once

#include <condition_variable>
#include <functional>
#include <vector>

#include "shared/result.h"

namespace throng {

class TaskLoop {
public:
    enum class TaskId : size_t {};
    /// The one that calls run(), as windows need. Any other number gets a thread of its own.
    static constexpr int kMainThread = 0;

    /// A task can depend only on earlier ones, so there is no cycle.
    TaskId add(int thread, std::vector<TaskId> dependencies, std::function<Result<void>()> work);

    /// Until stop(), or until a task fails. Gives the first failure.
    Result<void> run();
    /// From any thread. Tasks that have begun will finish, and no others begin.
    void stop();

private:
    struct Task {
        int thread;
        std::vector<TaskId> dependencies;
        std::function<Result<void>()> work;
        uint64_t rounds = 0;
    };

    void serve(int thread);

    std::vector<Task> tasks_;
    std::mutex mutex_;
    std::condition_variable changed_;
    bool stopping_ = false;
    Result<void> ending_;
};

}  // namespace throng
