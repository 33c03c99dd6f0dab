// Another of our programs, run by this one. It gets none of the environment's THRONG_ settings, and
// ends with its object or with the thread that has started it.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <vector>

#include "shared/result.h"

namespace throng {

class Subprocess {
public:
    /// Its output goes to the files `base`.out and `base`.log.
    Subprocess(std::vector<std::string> command, std::string base);
    Subprocess(const Subprocess&) = delete;
    Subprocess& operator=(const Subprocess&) = delete;
    ~Subprocess();

    bool running();
    /// Sends the signal, unless that is zero, and waits for the end.
    void finish(int signal);

    pid_t id() const { return id_; }
    // So far, and trimmed.
    std::string out() const { return content_of(".out"); }
    std::string log() const { return content_of(".log"); }

private:
    std::string content_of(const char* ending) const;

    std::string base_;
    pid_t id_ = 0;
};

/// In the folder of the running program.
Result<std::filesystem::path> sibling_program(const std::string& name);

}  // namespace throng
