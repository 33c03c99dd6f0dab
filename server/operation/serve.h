// Runs a master, a social server or both as this process, until a signal ends it.
#pragma once

#include "server/settings.h"
#include "shared/program.h"

namespace throng {

struct ServeOptions {
    bool is_master = true;
    bool is_social = true;

    std::string data;
    std::string listen = "127.0.0.1:7777";
    std::string metrics;
    std::string log_format = "text";
    bool json = false;
    ServerSettings settings;

    // A master's:
    std::string database;
    bool accept_new_key = false;
    int password_mib = 64;

    // A social server's:
    std::string crowd_model = "wildlife";
    std::string scene;
    std::string detector;
    int matchmaking_seconds = 20;
    int drain_seconds = 600;
    int relay_kib = 192;

    // Of one without a master of its own:
    std::string masters;
    std::string token;
    std::string public_address;
    int master_timeout_ms = 3000;
};

Result<void> serve(ServeOptions options);

void add_admin_command(Command& program);

}  // namespace throng
