// throng-sim: crowds, benchmarks and the network harness.

#include "tools/commands.h"

int main(int argc, char** argv) {
    using namespace throng;
    Program program("throng-sim", "Runs Throng's crowds and networks without a game.");
    add_crowd_command(program);
    add_ants_command(program);
    add_bench_command(program);
    add_selftest_command(program);
    add_net_command(program);
    add_cheat_command(program);
    add_replay_command(program);
    add_load_command(program);
    add_team_command(program);
    add_bandwidth_command(program);
    program.examples({"throng-sim crowd flock3d --steps 200 --png flock.png",
                      "throng-sim bench flock --agents 131072 --threads 1",
                      "throng-sim net --random --seed 1 --runs 20", "throng-sim team --agents 3",
                      "throng-sim bandwidth --clients 40 --model p2pse"});
    return program.run(argc, argv);
}
