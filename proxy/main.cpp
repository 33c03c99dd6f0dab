// throng-proxy: checks team programs, shows what they would do, and runs an agent's proxy.

#include "proxy/commands.h"

int main(int argc, char** argv) {
    using namespace throng;
    Program program("throng-proxy", "Checks, explains and runs team programs.");
    add_check_command(program);
    add_plan_command(program);
    add_run_command(program);
    program.examples({"throng-proxy check assets/teams/capture-the-flag.team",
                      "throng-proxy plan examples/three-agents/fire.team --set fire.burning=true",
                      "throng-proxy run examples/three-agents/fire.team --name wren"});
    return program.run(argc, argv);
}
