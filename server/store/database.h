// An SQL database: SQLite or PostgreSQL. Calls block, so they run on one Worker. Values only ever
// reach SQL as bound parameters.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "shared/bytes.h"
#include "shared/result.h"

namespace throng {

class Database {
public:
    /// Null, a number, text or a blob.
    using Parameter = std::variant<std::monostate, int64_t, std::string_view, ByteView>;

    struct Cell {
        enum class Type { Null, Number, Text, Blob };

        Type type = Type::Null;
        int64_t number = 0;
        std::string bytes;

        Parameter as_parameter() const;
    };
    using Row = std::vector<Cell>;
    using Rows = std::vector<Row>;

    virtual ~Database() = default;

    /// Runs one statement, whose parameters are written ?1, ?2 and so on.
    virtual Result<Rows> query(const std::string& sql, std::span<const Parameter> parameters) = 0;
    Result<Rows> query(const std::string& sql, std::initializer_list<Parameter> parameters = {}) {
        return query(sql, std::span(parameters));
    }
    Result<void> run(const std::string& sql, std::initializer_list<Parameter> parameters = {});

    enum class Access { Write, Snapshot };

    /// Commits durably if `body` succeeds, and otherwise leaves everything as it was. Transactions
    /// act as if they ran one after the other, for which `body` may run again. One inside another
    /// is part of that.
    template <typename Body>
    std::invoke_result_t<Body> transaction(Body body, Access access = Access::Write) {
        std::optional<std::invoke_result_t<Body>> result;
        const auto attempt = [&] {
            return result.emplace(body()) ? Result<void>() : result->error();
        };
        THRONG_TRY(repeat_until_committed(attempt, access));
        return std::move(*result);
    }

    /// These three are for migrations, inside a transaction. A script is in SQLite's dialect.
    virtual Result<int64_t> schema_version() = 0;
    virtual Result<void> set_schema_version(int64_t version) = 0;
    virtual Result<void> run_script(const std::string& sql) = 0;

    /// For messages. It has no password in it.
    virtual std::string name() const = 0;

protected:
    virtual Result<void> begin(Access access) = 0;
    /// Whether the last error came from meeting another transaction.
    virtual bool has_collided() const { return false; }

private:
    Result<void> repeat_until_committed(const std::function<Result<void>()>& body, Access access);

    bool in_transaction_ = false;
};

/// Makes the file if it is missing.
Result<std::unique_ptr<Database>> open_sqlite(const std::string& path);
/// It connects again whenever the connection is lost.
Result<std::unique_ptr<Database>> open_postgres(const std::string& url);

}  // namespace throng
