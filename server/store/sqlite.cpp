// A Database in one file.

#include <sqlite3.h>

#include <map>

#include "server/store/database.h"
#include "shared/files.h"
#include "shared/log.h"

namespace throng {
namespace {

namespace fs = std::filesystem;

constexpr int kBusyTimeoutMs = 5000;

int bind(sqlite3_stmt* statement, int index, const Database::Parameter& parameter) {
    if (const auto* number = std::get_if<int64_t>(&parameter)) {
        return sqlite3_bind_int64(statement, index, *number);
    }
    // A null pointer would bind NULL, and not an empty value.
    if (const auto* text = std::get_if<std::string_view>(&parameter)) {
        return sqlite3_bind_text64(statement, index, text->empty() ? "" : text->data(),
                                   text->size(), nullptr, SQLITE_UTF8);
    }
    if (const auto* blob = std::get_if<ByteView>(&parameter)) {
        return blob->empty()
                   ? sqlite3_bind_zeroblob(statement, index, 0)
                   : sqlite3_bind_blob64(statement, index, blob->data(), blob->size(), nullptr);
    }
    return sqlite3_bind_null(statement, index);
}

Database::Row read_row(sqlite3_stmt* statement) {
    using enum Database::Cell::Type;
    Database::Row row;
    for (int column = 0; column < sqlite3_column_count(statement); ++column) {
        const int type = sqlite3_column_type(statement, column);
        if (type == SQLITE_TEXT || type == SQLITE_BLOB) {
            const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement, column));
            row.push_back({type == SQLITE_TEXT ? Text : Blob,
                           0,
                           {bytes, bytes + sqlite3_column_bytes(statement, column)}});
        } else {
            row.push_back(
                {type == SQLITE_NULL ? Null : Number, sqlite3_column_int64(statement, column)});
        }
    }
    return row;
}

class Sqlite final : public Database {
public:
    explicit Sqlite(std::string path) : path_(std::move(path)) {}

    Result<void> connect() {
        sqlite3* handle = nullptr;
        const int status = sqlite3_open(path_.c_str(), &handle);
        handle_.reset(handle);
        if (status != SQLITE_OK) {
            return last_error();
        }
        sqlite3_busy_timeout(handle, kBusyTimeoutMs);
        return run_script(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
    }

    Result<Rows> query(const std::string& sql, std::span<const Parameter> parameters) override {
        Statement& kept = statements_.try_emplace(sql, nullptr, &sqlite3_finalize).first->second;
        if (sqlite3_stmt* made = nullptr; !kept) {
            if (sqlite3_prepare_v2(handle_.get(), sql.c_str(), -1, &made, nullptr) != SQLITE_OK) {
                return last_error();
            }
            kept.reset(made);
        }
        const Statement running(kept.get(), &sqlite3_reset);
        int index = 0;
        for (const Parameter& parameter : parameters) {
            if (bind(kept.get(), ++index, parameter) != SQLITE_OK) {
                return last_error();
            }
        }
        Rows rows;
        int status = SQLITE_OK;
        while ((status = sqlite3_step(kept.get())) == SQLITE_ROW) {
            rows.push_back(read_row(kept.get()));
        }
        if (status != SQLITE_DONE) {
            return last_error();
        }
        return rows;
    }
    using Database::query;

    Result<int64_t> schema_version() override {
        const auto rows = query("PRAGMA user_version");
        THRONG_TRY(rows);
        return rows->at(0).at(0).number;
    }

    Result<void> set_schema_version(int64_t version) override {
        return run_script(fmt::format("PRAGMA user_version = {}", version));
    }

    Result<void> run_script(const std::string& sql) override {
        if (sqlite3_exec(handle_.get(), sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) {
            return last_error();
        }
        return {};
    }

    std::string name() const override { return path_; }

private:
    using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

    Result<void> begin(Access access) override {
        int moved = 0;
        sqlite3_file_control(handle_.get(), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
        if (moved != 0) {
            THRONG_TRY(write_file_again());
        }
        return run(access == Access::Write ? "BEGIN IMMEDIATE" : "BEGIN");
    }

    // SQLite would go on writing to a file that has been deleted, and lose it all at the exit.
    Result<void> write_file_again() {
        std::error_code error;
        if (fs::exists(path_, error)) {
            return failure("database {}: the file has been replaced; restart the server to use it",
                           path_);
        }
        const std::string draft = path_ + ".rescued";
        THRONG_TRY(replace_file(draft, "", FileAccess::OwnerOnly));
        THRONG_TRY(run("VACUUM INTO ?1", {draft}));
        statements_.clear();
        handle_.reset();
        fs::remove(path_ + "-wal", error);
        fs::remove(path_ + "-shm", error);
        fs::rename(draft, path_, error);
        log::warning("database {}: the file had been deleted, and has been written again", path_);
        return connect();
    }

    Error last_error() const {
        return failure("database {}: {}", path_, sqlite3_errmsg(handle_.get()));
    }

    std::string path_;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_{nullptr, &sqlite3_close};
    std::map<std::string, Statement> statements_;
};

}  // namespace

Result<std::unique_ptr<Database>> open_sqlite(const std::string& path) {
    auto database = std::make_unique<Sqlite>(path);
    THRONG_TRY(database->connect());
    return database;
}

}  // namespace throng
