#include "client/desktop/settings.h"

#include <fmt/format.h>

#include "protocol/lobby/limits.h"
#include "protocol/mesh/roster.h"
#include "shared/files.h"
#include "shared/text.h"
#include "shared/toml_table.h"

namespace throng {
namespace {

constexpr int kSettingsVersion = 1;

void read_controls(TomlTable table, Bindings& bindings) {
    for (size_t action = 0; action < kActions.size(); ++action) {
        const char* key = kActions[action].key;
        if (!table.has(key)) {
            continue;
        }
        std::vector<std::string> names = table.texts(key);
        Bindings::Slots& slots = bindings.of(static_cast<Action>(action));
        if (names.size() > slots.size()) {
            table.reject(key, fmt::format("an action has at most {} controls", slots.size()));
        }
        names.resize(slots.size());
        for (size_t slot = 0; slot < slots.size(); ++slot) {
            const auto control = Control::named(names[slot]);
            if (!control) {
                table.reject(key, fmt::format("there is no key or button named '{}'",
                                              printable(names[slot])));
            }
            slots[slot] = control.value_or(Control());
        }
    }
}

std::string toml_list(std::vector<std::string> texts) {
    std::transform(texts.begin(), texts.end(), texts.begin(), toml_string);
    return fmt::format("[{}]", fmt::join(texts, ", "));
}

}  // namespace

Result<Settings> Settings::load(const std::filesystem::path& file) {
    Settings read;
    if (std::error_code ignored; !std::filesystem::exists(file, ignored)) {
        return read;
    }
    auto table = TomlTable::load(file);
    THRONG_TRY(table);
    THRONG_TRY(table->check_version(kSettingsVersion));
    const auto take = [](TomlTable& from, const char* key, int& value, int least, int most) {
        value = static_cast<int>(from.integer(key, value, least, most));
    };
    read.name = table->text("name");
    read.servers = table->texts("servers");
    read.quality = static_cast<int>(table->choice("quality", kQualityNames, read.quality));
    read.full_screen = table->flag("full_screen", read.full_screen);
    take(*table, "interface_percent", read.interface_percent, 50, 120);
    take(*table, "volume_percent", read.volume_percent, 0, 100);
    read.keep_replays = table->flag("keep_replays", read.keep_replays);
    TomlTable own = table->table("own_games");
    take(own, "tanks", read.tanks, 2, kMaxMembers);
    take(own, "match_seconds", read.match_seconds, 1, kMaxMatchSeconds);
    take(own, "crowd_agents", read.crowd_agents, 0, kMaxMatchAgents);
    read.host_address = own.text("host_address", read.host_address);
    read_controls(table->table("controls"), read.bindings);
    THRONG_TRY(table->finish());
    return read;
}

Result<void> Settings::save(const std::filesystem::path& file) const {
    std::string text = fmt::format(
        "version = {}\nname = {}\nservers = {}\nquality = \"{}\"\nfull_screen = {}\n"
        "interface_percent = {}\nvolume_percent = {}\nkeep_replays = {}\n\n[own_games]\n"
        "tanks = {}\nmatch_seconds = {}\ncrowd_agents = {}\nhost_address = {}\n\n[controls]\n",
        kSettingsVersion, toml_string(name), toml_list(servers), kQualityNames[quality],
        full_screen, interface_percent, volume_percent, keep_replays, tanks, match_seconds,
        crowd_agents, toml_string(host_address));
    for (size_t action = 0; action < kActions.size(); ++action) {
        std::vector<std::string> names;
        for (const Control& control : bindings.of(static_cast<Action>(action))) {
            names.push_back(control.name());
        }
        text += fmt::format("{} = {}\n", kActions[action].key, toml_list(names));
    }
    std::error_code ignored;
    std::filesystem::create_directories(file.parent_path(), ignored);
    return replace_file(file, text, FileAccess::OwnerOnly);
}

void Settings::remember(const std::string& server) {
    std::erase(servers, server);
    servers.insert(servers.begin(), server);
    servers.resize(std::min(servers.size(), kMostServers));
}

}  // namespace throng
