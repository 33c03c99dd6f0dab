#include "server/data_folder.h"

#include "server/store/sqlite_store.h"
#include "shared/log.h"
#include "shared/toml_table.h"

namespace throng {
namespace {

namespace fs = std::filesystem;

constexpr int kKeyFileVersion = 1;

Result<Identity> read_key(const fs::path& path) {
    auto file = TomlTable::load(path);
    THRONG_TRY(file);
    THRONG_TRY(file->check_version(kKeyFileVersion));
    const auto seed = parse_key(file->text("seed"));
    if (!seed) {
        file->reject("seed", "'seed': " + seed.error().message);
    }
    THRONG_TRY(file->finish());
    return Identity(SecretKey(*seed));
}

Result<void> write_new_key(const fs::path& path, Runtime& runtime) {
    return replace_file(path,
                        fmt::format("# The master's secret key. Clients pin it, so back it up.\n"
                                    "version = {}\nseed = \"{}\"\n",
                                    kKeyFileVersion, to_hex(runtime.random_bytes<32>())),
                        FileAccess::OwnerOnly);
}

}  // namespace

Result<DataFolder> DataFolder::open(const fs::path& path, Runtime& runtime) {
    auto claim = claim_folder(path);
    THRONG_TRY(claim);
    const fs::path key_file = path / "master.key";
    const fs::path database = path / "accounts.sqlite";
    std::error_code ignored;
    if (!fs::exists(key_file, ignored)) {
        if (fs::exists(database, ignored)) {
            log::warning(
                "{} is missing, so the server gets a new key; clients that pinned the "
                "old one will refuse it",
                key_file.string());
        }
        THRONG_TRY(write_new_key(key_file, runtime));
    }
    const auto authority = read_key(key_file);
    THRONG_TRY(authority);
    // It holds password hashes. SQLite gives its side files the permissions of the main one.
    if (!fs::exists(database, ignored)) {
        THRONG_TRY(replace_file(database, "", FileAccess::OwnerOnly));
    }
    auto store = open_sqlite_store(fs::absolute(database, ignored).string());
    THRONG_TRY(store);
    return DataFolder{std::move(*claim), *authority, std::move(*store)};
}

}  // namespace throng
