// Runs one of our programs, or another, as a user would.
#pragma once

#include <sys/types.h>

#include "support/testing.h"

namespace throng {

using Arguments = std::vector<std::string>;

/// The path of a built program.
std::string program(const std::string& name);

/// Ends with this object, or with the test process.
class Child {
public:
    /// Each of `environment` is NAME=value, or NAME alone to unset it.
    explicit Child(const Arguments& command, const Arguments& environment = {});
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child();

    /// The exit status; 128 plus the number of a signal; or -1 if it is still running.
    int wait(Duration limit = 120s);
    void signal(int number) const;

    /// Waits for `text` on standard output or standard error.
    testing::AssertionResult says(const std::string& text, Duration limit = 60s);

    std::string out() const { return read_bytes(files_ / "out"); }
    std::string err() const { return read_bytes(files_ / "err"); }

private:
    ScratchFolder files_;
    pid_t id_;
    std::optional<int> status_;
};

}  // namespace throng
