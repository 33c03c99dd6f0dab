// The subcommands of throng-sim.
#pragma once

#include "shared/program.h"

namespace throng {

void add_crowd_command(Command& program);
void add_ants_command(Command& program);
void add_bench_command(Command& program);
void add_race_commands(Command& bench);
void add_selftest_command(Command& program);
void add_net_command(Command& program);
void add_cheat_command(Command& program);
void add_replay_command(Command& program);
void add_load_command(Command& program);
void add_team_command(Command& program);
void add_bandwidth_command(Command& program);

}  // namespace throng
