#include "server/data_folder.h"

#include "security/key_file.h"
#include "server/store/sqlite_store.h"
#include "shared/log.h"

namespace throng {

namespace fs = std::filesystem;

Result<DataFolder> DataFolder::open(const fs::path& path, Runtime& runtime) {
    auto claim = claim_folder(path);
    THRONG_TRY(claim);
    const fs::path key_file = path / "master.key";
    const fs::path database = path / "accounts.sqlite";
    std::error_code ignored;
    if (!fs::exists(key_file, ignored) && fs::exists(database, ignored)) {
        log::warning(
            "{} is missing, so the server gets a new key; clients that pinned the "
            "old one will refuse it",
            key_file.string());
    }
    const auto authority =
        open_key_file(key_file, "The master's secret key. Clients pin it, so back it up.", runtime);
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
