#include "support/child.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

namespace throng {
namespace {

constexpr Duration kPollInterval = 10ms;

[[noreturn]] void become(Arguments command, Arguments environment, const ScratchFolder& files) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(open((files / "out").c_str(), O_WRONLY | O_CREAT, 0600), STDOUT_FILENO);
    dup2(open((files / "err").c_str(), O_WRONLY | O_CREAT, 0600), STDERR_FILENO);
    unsetenv("THRONG_PASSWORD");
    for (std::string& variable : environment) {
        putenv(variable.data());
    }
    std::vector<char*> words;
    for (std::string& word : command) {
        words.push_back(word.data());
    }
    words.push_back(nullptr);
    execvp(words[0], words.data());
    _exit(127);
}

}  // namespace

std::string program(const std::string& name) {
    return THRONG_PROGRAM_DIR "/" + name;
}

Child::Child(const Arguments& command, const Arguments& environment) : id_(fork()) {
    THRONG_ASSERT(id_ >= 0);
    if (id_ == 0) {
        become(command, environment, files_);
    }
}

Child::~Child() {
    signal(SIGTERM);
    if (wait(5s) < 0) {
        signal(SIGKILL);
        wait();
    }
}

int Child::wait(Duration limit) {
    for (Duration waited = 0s; !status_; waited += kPollInterval) {
        if (int status = 0; waitpid(id_, &status, WNOHANG) == id_) {
            status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
        } else if (waited >= limit) {
            return -1;
        } else {
            std::this_thread::sleep_for(kPollInterval);
        }
    }
    return *status_;
}

void Child::signal(int number) const {
    if (!status_) {
        kill(id_, number);
    }
}

testing::AssertionResult Child::says(const std::string& text, Duration limit) {
    for (Duration waited = 0s; waited < limit && !contains(out() + err(), text);
         waited += kPollInterval) {
        if (wait(kPollInterval) >= 0) {
            break;
        }
    }
    return contains(out() + err(), text);
}

}  // namespace throng
