#include "shared/subprocess.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "shared/files.h"
#include "shared/text.h"

namespace throng {

Subprocess::Subprocess(std::vector<std::string> command, std::string base)
    : base_(std::move(base)) {
    std::vector<char*> words;
    words.reserve(command.size() + 1);
    for (std::string& word : command) {
        words.push_back(word.data());
    }
    words.push_back(nullptr);
    std::vector<char*> variables;
    for (char** variable = environ; *variable != nullptr; ++variable) {
        if (!std::string_view(*variable).starts_with("THRONG_")) {
            variables.push_back(*variable);
        }
    }
    variables.push_back(nullptr);
    const FileDescriptor out(open((base_ + ".out").c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600));
    const FileDescriptor log(open((base_ + ".log").c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600));
    const pid_t id = fork();
    if (id == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(out.get(), STDOUT_FILENO);
        dup2(log.get(), STDERR_FILENO);
        closefrom(STDERR_FILENO + 1);
        execve(words[0], words.data(), variables.data());
        _exit(127);
    }
    id_ = std::max(id, 0);
}

Subprocess::~Subprocess() {
    finish(SIGKILL);
}

bool Subprocess::running() {
    id_ = id_ != 0 && waitpid(id_, nullptr, WNOHANG) == 0 ? id_ : 0;
    return id_ != 0;
}

void Subprocess::finish(int signal) {
    if (id_ != 0) {
        kill(id_, signal);
        waitpid(std::exchange(id_, 0), nullptr, 0);
    }
}

std::string Subprocess::content_of(const char* ending) const {
    const auto text = read_file(base_ + ending, 1 << 24);
    return text ? std::string(trim(*text)) : "";
}

Result<std::filesystem::path> sibling_program(const std::string& name) {
    std::error_code error;
    const auto path = std::filesystem::read_symlink("/proc/self/exe", error).parent_path() / name;
    if (!std::filesystem::exists(path, error)) {
        return failure("this needs {}, which is not there", path.string());
    }
    return path;
}

}  // namespace throng
