#include "server/data_folder.h"

#include "security/certificate.h"
#include "security/succession.h"
#include "shared/files.h"
#include "shared/log.h"

namespace throng {
namespace {

namespace fs = std::filesystem;

constexpr const char* kMasterKeyComment = "The master's secret key. Clients pin it, so back it up.";
constexpr std::chrono::seconds kAdminKeyLifetime = 24h * 365 * 20;

/// An admin key lasts as long as the master's key does.
Result<void> keep_admin_key(const fs::path& path, const Identity& authority, Runtime& runtime) {
    const auto kept = KeyFile::load(path);
    const auto certificate = kept ? Certificate::decode(kept->certificate) : std::nullopt;
    if (certificate && certificate->check(authority.signing_key(), runtime.wall_time()) ==
                           Certificate::Verdict::Valid) {
        return {};
    }
    KeyFile key{SecretKey(runtime.random_bytes<32>())};
    const Identity holder(key.seed);
    key.certificate = Certificate{.role = Certificate::Role::Admin,
                                  .signing_key = holder.signing_key(),
                                  .exchange_key = holder.exchange_keys().public_key,
                                  .expires = runtime.wall_time() + kAdminKeyLifetime}
                          .signed_by(authority)
                          .encode();
    return key.save(path, "Whoever has this file can run `throng-server admin`.");
}

}  // namespace

Result<MasterFiles> MasterFiles::open(const fs::path& folder, const std::string& database,
                                      bool accepts_new_key, Runtime& runtime) {
    std::error_code ignored;
    const fs::path key_file = folder / "master.key";
    const fs::path file = fs::absolute(folder / "accounts.sqlite", ignored);
    const auto key = KeyFile::open(key_file, kMasterKeyComment, runtime);
    THRONG_TRY(key);
    // It holds password hashes. SQLite gives its side files the permissions of the main one.
    if (database.empty() && !fs::exists(file, ignored)) {
        if (fs::exists(folder / "admin.key", ignored)) {
            log::warning(
                "{} is missing, so there are no accounts; `throng-server admin restore` brings a "
                "backup back",
                file.string());
        }
        THRONG_TRY(replace_file(file, "", FileAccess::OwnerOnly));
    }
    MasterSettings settings{.authority = Identity(key->seed),
                            .key_history = key->history,
                            .backups = file.parent_path() / "backups",
                            .open_database = [database, file] {
                                return database.empty() ? open_sqlite(file.string())
                                                        : open_postgres(database);
                            }};
    auto store = Store::open(settings.open_database());
    THRONG_TRY(store);
    const PublicKey& ours = settings.authority.signing_key();
    bool is_new = false;
    const auto claimed = (*store)->claim_authority(ours, [&](const PublicKey& before) {
        is_new = !leads_to(key->history, before, ours);
        return !is_new || accepts_new_key || database.empty();
    });
    THRONG_TRY(claimed);
    if (!*claimed) {
        return failure(
            "the masters of this database have another key; copy their master.key over {}, "
            "or if theirs is lost, pass --accept-new-key once",
            key_file.string());
    }
    if (is_new) {
        log::warning(
            "{} is missing or has been replaced, so the server has a new key; clients that pinned "
            "the "
            "old one will refuse it",
            key_file.string());
    }
    THRONG_TRY(keep_admin_key(folder / "admin.key", settings.authority, runtime));
    return MasterFiles{std::move(settings), std::move(*store)};
}

Result<PublicKey> rotate_master_key(const fs::path& folder, Runtime& runtime) {
    const auto old_key = KeyFile::load(folder / "master.key");
    THRONG_TRY(old_key);
    KeyFile key{SecretKey(runtime.random_bytes<32>())};
    const PublicKey successor = Identity(key.seed).signing_key();
    key.history = add_succession(old_key->history, Identity(old_key->seed), successor);
    THRONG_TRY(key.save(folder / "master.key", kMasterKeyComment));
    return successor;
}

}  // namespace throng
