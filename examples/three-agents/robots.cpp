// The three robots of fire.team in C++, here all in one process: robots fire.team KEY-FILE

#include <throng/team.h>

#include <algorithm>
#include <iostream>

namespace team = throng::team;
using namespace std::chrono_literals;

struct Robot : team::Agent {
    void on_intentions(team::Proxy& own) override {
        if (std::exchange(role, own.role()) != own.role()) {
            std::cout << own.name() << ": " << role << '\n';
        }
    }

    std::string role;
    std::unique_ptr<team::Proxy> proxy;
};

int main(int count, char** arguments) {
    if (count != 3) {
        std::cerr << "Usage: robots fire.team KEY-FILE\n";
        return 2;
    }
    throng::Machine machine;
    std::map<std::string, Robot> robots;
    for (const char* name : {"wren", "heron", "swift"}) {
        auto joined = team::Proxy::join(machine, {arguments[1], name, arguments[2]}, robots[name]);
        if (!joined) {
            std::cerr << joined.error().message << '\n';
            return 1;
        }
        robots[name].proxy = std::move(*joined);
    }
    const auto comes_to = [&](const std::string& name, const std::string& role) {
        while (robots[name].role != role && machine.now() < 30s) {
            machine.run_for(10ms);
        }
        return robots[name].role == role;
    };
    const team::Updates fire{{"fire.burning", {true}}, {"nearTheFire.heron", {9.0}}};
    return comes_to("swift", "Lookout") && robots["swift"].proxy->believe(fire) &&
                   comes_to("heron", "Hose")
               ? 0
               : 1;
}
