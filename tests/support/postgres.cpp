#include "support/postgres.h"

#include <unistd.h>

#include <csignal>

namespace throng {
namespace {

namespace fs = std::filesystem;

/// PostgreSQL refuses to run as root.
constexpr uid_t kNobody = 65534;

Arguments command_of(const std::string& name, const Arguments& arguments) {
    fs::path newest;
    for (const auto& version : fs::directory_iterator("/usr/lib/postgresql")) {
        newest = std::max(newest, version.path());
    }
    Arguments command{"env", "--chdir=/"};
    if (geteuid() == 0) {
        const std::string user = std::to_string(kNobody);
        command.insert(command.end(), {"setpriv", "--reuid", user, "--regid", user,
                                       "--clear-groups", "--pdeathsig", "QUIT"});
    }
    command.push_back(newest / "bin" / name);
    command.insert(command.end(), arguments.begin(), arguments.end());
    return command;
}

}  // namespace

RealPostgres::RealPostgres() {
    fs::permissions(folder_ / "", fs::perms::others_exec, fs::perm_options::add);
    for (const char* name : {"data", "socket"}) {
        fs::create_directory(folder_ / name);
        EXPECT_TRUE(geteuid() != 0 || chown((folder_ / name).c_str(), kNobody, kNobody) == 0);
    }
    Child setup(command_of("initdb", {"-D", folder_ / "data", "-U", "throng", "-A", "trust", "-E",
                                      "UTF8", "--locale=C", "--no-sync"}));
    EXPECT_EQ(setup.wait(), 0) << setup.err();
    start();
}

void RealPostgres::start() {
    process_.emplace(command_of("postgres", {"-D", folder_ / "data", "-k", folder_ / "socket", "-h",
                                             "", "-c", "lc_messages=C"}));
    EXPECT_TRUE(process_->says("ready to accept connections"));
}

void RealPostgres::crash() {
    if (process_) {
        process_->signal(SIGQUIT);
        process_->wait();
        process_.reset();
    }
}

}  // namespace throng
