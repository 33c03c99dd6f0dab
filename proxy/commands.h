// The subcommands of throng-proxy.
#pragma once

#include "shared/program.h"

namespace throng {

void add_check_command(Command& program);
void add_plan_command(Command& program);
void add_run_command(Command& program);

/// To standard error.
void print_warnings(const std::vector<std::string>& warnings);

}  // namespace throng
