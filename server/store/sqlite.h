// A small owner for an SQLite connection. Values only ever reach SQL as bound parameters.
#pragma once

#include <memory>
#include <string>
#include <tuple>
#include <variant>
#include <vector>

#include "shared/bytes.h"
#include "shared/result.h"

struct sqlite3;

namespace throng {

class Sqlite {
public:
    using Parameter = std::variant<int64_t, std::string_view, ByteView>;

    /// Holds the column as both types, converted as SQLite converts.
    struct Cell {
        int64_t number = 0;
        std::string bytes;
    };
    using Rows = std::vector<std::vector<Cell>>;

    static Result<Sqlite> open(const std::string& path);

    /// Runs one statement.
    Result<Rows> query(const char* sql, std::initializer_list<Parameter> parameters = {});
    /// Runs several statements without parameters.
    Result<void> run_script(const std::string& sql);

    /// Commits if `body` succeeds, and otherwise leaves everything as it was.
    template <typename Body>
    std::invoke_result_t<Body> transaction(Body body) {
        THRONG_TRY(query("BEGIN IMMEDIATE"));
        auto result = body();
        if (result) {
            if (const auto committed = query("COMMIT"); !committed) {
                result = committed.error();
            }
        }
        if (!result) {
            std::ignore = query("ROLLBACK");  // Fails if SQLite has rolled back by itself.
        }
        return result;
    }

private:
    Sqlite(sqlite3* handle, std::string path);
    Error last_error() const;

    std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
    std::string path_;
};

}  // namespace throng
