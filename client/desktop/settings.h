// What a player has chosen, in settings.toml beside the profile.
#pragma once

#include <filesystem>

#include "client/desktop/input/bindings.h"
#include "shared/result.h"

namespace throng {

inline const std::vector<std::string> kQualityNames{"low", "medium", "high", "auto"};

struct Settings {
    static constexpr size_t kMostServers = 6;

    /// A missing file gives the usual ones.
    static Result<Settings> load(const std::filesystem::path& file);
    Result<void> save(const std::filesystem::path& file) const;

    /// Puts it first among the servers.
    void remember(const std::string& server);

    friend bool operator==(const Settings&, const Settings&) = default;

    std::string name;
    std::vector<std::string> servers;
    int quality = 3;  ///< An index into kQualityNames. Auto is low on a software driver, else high.
    bool full_screen = false;
    int interface_percent = 100;
    int volume_percent = 70;
    bool keep_replays = true;
    Bindings bindings;

    // For practice and for hosting.
    int tanks = 6;
    int match_seconds = 180;
    int crowd_agents = 50000;
    std::string host_address = "[::]:7777";
};

}  // namespace throng
