#include "client/profile.h"

#include "protocol/lobby/limits.h"

#include "shared/text.h"
#include "shared/toml_table.h"

namespace throng {
namespace {

constexpr int kFormatVersion = 1;
/// Results beyond this many are dropped; the server has the other players' signatures.
constexpr size_t kMaxResults = 64;

std::string normalised(const std::string& address) {
    return lower_case(trim(address));
}

Bytes read_hex(TomlTable& table, const std::string& key, size_t least, size_t most) {
    const auto bytes = from_hex(trim(table.text(key)));
    if (!bytes || bytes->size() < least || bytes->size() > most) {
        table.reject(key, least == most ? fmt::format("'{}' must be {} hex digits", key, 2 * most)
                                        : fmt::format("'{}' must be hex digits", key));
        return Bytes(least);
    }
    return *bytes;
}

Profile::Server read_server(TomlTable& table) {
    table.require("address");
    table.require("password");
    Profile::Server server{normalised(table.text("address")),
                           *array_of<32>(read_hex(table, "key", 32, 32)), table.text("password")};
    if (const auto checked = check_password(server.password); !checked) {
        table.reject("password", checked.error().message);
    }
    for (TomlTable& result : table.tables("result")) {
        Bytes id = read_hex(result, "match", 8, 8);
        std::reverse(id.begin(), id.end());
        server.results[ByteReader(id).number<MatchId>()] = read_hex(result, "signed", 1, 2000);
    }
    return server;
}

}  // namespace

Result<Profile> Profile::open(const std::filesystem::path& folder, Runtime& runtime) {
    auto claim = claim_folder(folder);
    THRONG_TRY(claim);
    Profile profile(std::move(*claim), folder / "profile.toml");
    std::error_code ignored;
    if (std::filesystem::exists(profile.file_, ignored)) {
        THRONG_TRY(profile.load());
    } else {
        runtime.fill_random(profile.seed_.bytes);
        THRONG_TRY(profile.save());
    }
    return profile;
}

const Profile::Server* Profile::find(const std::string& address) const {
    const auto found = servers_.find(normalised(address));
    return found != servers_.end() ? &found->second : nullptr;
}

Result<std::string> Profile::pin(const std::string& address, const PublicKey& key,
                                 Runtime& runtime) {
    if (const Server* known = find(address); known != nullptr && known->key == key) {
        return known->password;
    }
    // One server under two names has one password. So has one whose new key the user has accepted.
    const auto same_key = std::find_if(servers_.begin(), servers_.end(),
                                       [&](const auto& entry) { return entry.second.key == key; });
    Server& server = servers_[normalised(address)];
    if (same_key != servers_.end()) {
        server.password = same_key->second.password;
    } else if (server.password.empty()) {
        server.password = to_hex(runtime.random_bytes<16>());
    }
    server.address = normalised(address);
    server.key = key;
    THRONG_TRY(save());
    return server.password;
}

Result<void> Profile::set_results(const std::string& address, const PendingResults& results) {
    PendingResults& stored = servers_.at(normalised(address)).results;
    stored = {results.begin(), std::next(results.begin(), std::min(results.size(), kMaxResults))};
    return save();
}

Result<void> Profile::load() {
    auto file = TomlTable::load(file_);
    THRONG_TRY(file);
    THRONG_TRY(file->check_version(kFormatVersion));
    seed_ = SecretKey(*array_of<32>(read_hex(*file, "seed", 32, 32)));
    for (TomlTable& table : file->tables("server")) {
        const Server server = read_server(table);
        if (!servers_.emplace(server.address, server).second) {
            table.reject("address", fmt::format("the server {} is listed twice", server.address));
        }
    }
    return file->finish();
}

Result<void> Profile::save() const {
    std::string text = fmt::format(
        "# A Throng profile. It holds secrets, so keep it to yourself.\nversion = {}\nseed = "
        "\"{}\"\n",
        kFormatVersion, to_hex(seed_.bytes));
    for (const auto& [address, server] : servers_) {
        text += fmt::format("\n[[server]]\naddress = {}\nkey = \"{}\"\npassword = {}\n",
                            toml_string(address), to_hex(server.key), toml_string(server.password));
        for (const auto& [match, signed_result] : server.results) {
            text += fmt::format("\n[[server.result]]\nmatch = \"{}\"\nsigned = \"{}\"\n",
                                to_hex(raw(match)), to_hex(signed_result));
        }
    }
    return replace_file(file_, text, FileAccess::OwnerOnly);
}

}  // namespace throng
