// Standard input and output as lines, on a thread of their own, so that an agent that is slow to
// read or to write never holds up the network.
#pragma once

#include <mutex>
#include <thread>

#include "proxy/lines/line_splitter.h"
#include "shared/files.h"
#include "shared/runtime/asio_runtime.h"

namespace throng {

class LinePipe {
public:
    static constexpr size_t kMaxUnreadBytes = 16 << 20;

    /// Called on the runtime's thread.
    struct Callbacks {
        /// See LineSplitter. Unless these are the `last`, more come after read_on().
        std::function<void(std::vector<Result<std::string>>, bool last)> on_lines;
        std::function<void(const Error&)> on_output_failed;
    };

    LinePipe(AsioRuntime& runtime, Callbacks callbacks);
    /// Waits a moment for output that has not been read yet.
    ~LinePipe();

    void write(std::string_view text);
    void read_on();

private:
    void serve();
    void read_some();
    void write_some();
    void fail_output(const Error& error);
    void wake() const;

    AsioRuntime& runtime_;
    Callbacks callbacks_;
    FileDescriptor wake_;
    LineSplitter splitter_;

    std::mutex mutex_;
    std::string output_;
    bool reading_ = true;
    bool output_failed_ = false;
    bool stopping_ = false;
    std::thread thread_;
};

}  // namespace throng
