#include "proxy/lines/line_pipe.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <climits>
#include <csignal>

namespace throng {
namespace {

constexpr int kLastWriteMilliseconds = 1000;

}  // namespace

LinePipe::LinePipe(AsioRuntime& runtime, Callbacks callbacks)
    : runtime_(runtime), callbacks_(std::move(callbacks)), wake_(eventfd(0, EFD_CLOEXEC)) {
    std::signal(SIGPIPE, SIG_IGN);
    thread_ = std::thread([this] { serve(); });
}

LinePipe::~LinePipe() {
    {
        const std::lock_guard lock(mutex_);
        stopping_ = true;
    }
    wake();
    thread_.join();
}

void LinePipe::write(std::string_view text) {
    const std::lock_guard lock(mutex_);
    if (output_.size() > kMaxUnreadBytes) {
        fail_output(failure("the agent has left over {} bytes of output unread", kMaxUnreadBytes));
    }
    if (!output_failed_) {
        output_ += text;
        wake();
    }
}

void LinePipe::read_on() {
    const std::lock_guard lock(mutex_);
    reading_ = true;
    wake();
}

void LinePipe::serve() {
    std::unique_lock lock(mutex_);
    while (!stopping_ || !output_.empty()) {
        std::array<pollfd, 3> waits{{{wake_.get(), POLLIN},
                                     {reading_ && !stopping_ ? STDIN_FILENO : -1, POLLIN},
                                     {output_.empty() ? -1 : STDOUT_FILENO, POLLOUT}}};
        const int patience = stopping_ ? kLastWriteMilliseconds : -1;
        lock.unlock();
        if (poll(waits.data(), waits.size(), patience) == 0) {
            return;
        }
        if (eventfd_t ignored = 0; waits[0].revents != 0) {
            eventfd_read(wake_.get(), &ignored);
        }
        if (waits[1].revents != 0) {
            read_some();
        }
        if (waits[2].revents != 0) {
            write_some();
        }
        lock.lock();
    }
}

void LinePipe::read_some() {
    std::array<char, 4096> block{};
    const ssize_t size = ::read(STDIN_FILENO, block.data(), block.size());
    if (size < 0 && (errno == EINTR || errno == EAGAIN)) {
        return;
    }
    auto lines = splitter_.feed({block.data(), static_cast<size_t>(std::max<ssize_t>(size, 0))});
    const std::lock_guard lock(mutex_);
    reading_ = false;
    runtime_.post([this, size, lines = std::move(lines)]() mutable {
        callbacks_.on_lines(std::move(lines), size <= 0);
    });
}

// A pipe that polls as writable takes PIPE_BUF bytes without blocking.
void LinePipe::write_some() {
    std::unique_lock lock(mutex_);
    const std::string block = output_.substr(0, PIPE_BUF);
    lock.unlock();
    const ssize_t size = ::write(STDOUT_FILENO, block.data(), block.size());
    const bool failed = size < 0 && errno != EINTR && errno != EAGAIN;
    lock.lock();
    output_.erase(0, std::max<ssize_t>(size, 0));
    if (failed) {
        fail_output(failure("cannot write to the agent, which has closed its end"));
    }
}

void LinePipe::fail_output(const Error& error) {
    output_.clear();
    if (!std::exchange(output_failed_, true)) {
        runtime_.post([this, error] { callbacks_.on_output_failed(error); });
    }
}

void LinePipe::wake() const {
    eventfd_write(wake_.get(), 1);
}

}  // namespace throng
