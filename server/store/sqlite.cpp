#include "server/store/sqlite.h"

#include <sqlite3.h>

namespace throng {
namespace {

constexpr int kBusyTimeoutMs = 5000;

int bind(sqlite3_stmt* statement, int index, const Sqlite::Parameter& parameter) {
    if (const auto* number = std::get_if<int64_t>(&parameter)) {
        return sqlite3_bind_int64(statement, index, *number);
    }
    if (const auto* text = std::get_if<std::string_view>(&parameter)) {
        return sqlite3_bind_text64(statement, index, text->data(), text->size(), nullptr,
                                   SQLITE_UTF8);
    }
    const ByteView blob = std::get<ByteView>(parameter);
    return sqlite3_bind_blob64(statement, index, blob.data(), blob.size(), nullptr);
}

std::vector<Sqlite::Cell> read_row(sqlite3_stmt* statement) {
    std::vector<Sqlite::Cell> row(sqlite3_column_count(statement));
    int column = 0;
    for (Sqlite::Cell& cell : row) {
        cell.number = sqlite3_column_int64(statement, column);
        if (const void* bytes = sqlite3_column_blob(statement, column)) {
            cell.bytes.assign(static_cast<const char*>(bytes),
                              sqlite3_column_bytes(statement, column));
        }
        ++column;
    }
    return row;
}

}  // namespace

Sqlite::Sqlite(sqlite3* handle, std::string path)
    : handle_(handle, &sqlite3_close), path_(std::move(path)) {}

Result<Sqlite> Sqlite::open(const std::string& path) {
    sqlite3* handle = nullptr;
    const int status = sqlite3_open(path.c_str(), &handle);
    Sqlite database(handle, path);
    if (status != SQLITE_OK) {
        return database.last_error();
    }
    sqlite3_busy_timeout(handle, kBusyTimeoutMs);
    return database;
}

Result<Sqlite::Rows> Sqlite::query(const char* sql, std::initializer_list<Parameter> parameters) {
    sqlite3_stmt* statement = nullptr;
    if (sqlite3_prepare_v2(handle_.get(), sql, -1, &statement, nullptr) != SQLITE_OK) {
        return last_error();
    }
    const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> owner(statement, &sqlite3_finalize);
    int index = 0;
    for (const Parameter& parameter : parameters) {
        if (bind(statement, ++index, parameter) != SQLITE_OK) {
            return last_error();
        }
    }
    Rows rows;
    int status = SQLITE_OK;
    while ((status = sqlite3_step(statement)) == SQLITE_ROW) {
        rows.push_back(read_row(statement));
    }
    if (status != SQLITE_DONE) {
        return last_error();
    }
    return rows;
}

Result<void> Sqlite::run_script(const std::string& sql) {
    if (sqlite3_exec(handle_.get(), sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) {
        return last_error();
    }
    return {};
}

Error Sqlite::last_error() const {
    return failure("database {}: {}", path_, sqlite3_errmsg(handle_.get()));
}

}  // namespace throng
