// A Database on a PostgreSQL server, which several masters can share.

#include <libpq-fe.h>

#include <charconv>
#include <chrono>

#include "server/store/database.h"
#include "shared/text.h"

namespace throng {
namespace {

using Clock = std::chrono::steady_clock;
using Outcome = std::unique_ptr<PGresult, void (*)(PGresult*)>;

constexpr Oid kBytea = 17;
constexpr Oid kInt8 = 20;
constexpr Oid kText = 25;
/// Requests that have queued up behind a failed attempt to connect all fail at once.
constexpr auto kPauseAfterFailure = std::chrono::milliseconds(500);

/// Whatever the URL says comes later, and wins.
constexpr std::array kDefaults{"connect_timeout", "3", "tcp_user_timeout", "5000",
                               "keepalives_idle", "5", "application_name", "throng-server"};
/// A master that hangs in a transaction must not hold the others up.
constexpr const char* kSessionSettings =
    "SET synchronous_commit = on; SET statement_timeout = '30s'; SET client_encoding = 'UTF8'; "
    "SET idle_in_transaction_session_timeout = '10s'; SET client_min_messages = error";

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (size_t at = text.find(from); at != std::string::npos;
         at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

Database::Cell read_cell(const PGresult* outcome, int row, int column) {
    using enum Database::Cell::Type;
    const std::string_view text = PQgetvalue(outcome, row, column);
    if (PQgetisnull(outcome, row, column) != 0) {
        return {};
    }
    if (PQftype(outcome, column) == kText) {
        return {Text, 0, std::string(text)};
    }
    if (PQftype(outcome, column) == kBytea) {
        size_t size = 0;
        const std::unique_ptr<uint8_t, void (*)(void*)> bytes(
            PQunescapeBytea(bytes_of(text).data(), &size), &PQfreemem);
        return {Blob, 0, string_of({bytes.get(), size})};
    }
    Database::Cell cell{Number};
    std::from_chars(text.begin(), text.end(), cell.number);
    return cell;
}

class Postgres final : public Database {
public:
    explicit Postgres(std::string url) : url_(std::move(url)) {}

    Result<void> connect() {
        if (failure_ && Clock::now() < failure_->second) {
            return failure_->first;
        }
        std::vector<const char*> keys;
        std::vector<const char*> values;
        for (size_t i = 0; i < kDefaults.size(); i += 2) {
            keys.push_back(kDefaults[i]);
            values.push_back(kDefaults[i + 1]);
        }
        keys.insert(keys.end(), {"dbname", nullptr});
        values.insert(values.end(), {url_.c_str(), nullptr});
        connection_.reset(PQconnectdbParams(keys.data(), values.data(), 1));
        if (!connected()) {
            failure_ = {error_from(PQerrorMessage(connection_.get())),
                        Clock::now() + kPauseAfterFailure};
            return failure_->first;
        }
        return execute(kSessionSettings);
    }

    Result<Rows> query(const std::string& sql, std::span<const Parameter> parameters) override {
        std::vector<std::string> texts(parameters.size());
        std::vector<Oid> types(parameters.size());
        std::vector<const char*> values(parameters.size());
        std::vector<int> lengths(parameters.size());
        std::vector<int> binary(parameters.size());
        for (size_t i = 0; i < parameters.size(); ++i) {
            if (const auto* number = std::get_if<int64_t>(&parameters[i])) {
                std::tie(types[i], texts[i]) = std::pair(kInt8, std::to_string(*number));
            } else if (const auto* text = std::get_if<std::string_view>(&parameters[i])) {
                std::tie(types[i], texts[i]) = std::pair(kText, *text);
            } else if (const auto* blob = std::get_if<ByteView>(&parameters[i])) {
                std::tie(types[i], texts[i]) = std::pair(kBytea, string_of(*blob));
            }
            values[i] = types[i] != 0 ? texts[i].c_str() : nullptr;
            lengths[i] = static_cast<int>(texts[i].size());
            binary[i] = types[i] == kBytea || types[i] == kText ? 1 : 0;
        }
        return rows_of({PQexecParams(connection_.get(), replaced(sql, "?", "$").c_str(),
                                     static_cast<int>(parameters.size()), types.data(),
                                     values.data(), lengths.data(), binary.data(), 0),
                        &PQclear});
    }
    using Database::query;

    // The lock keeps masters that start together from both migrating.
    Result<int64_t> schema_version() override {
        THRONG_TRY(
            execute("SET TRANSACTION ISOLATION LEVEL READ COMMITTED; "
                    "SELECT pg_advisory_xact_lock(7777); "
                    "CREATE TABLE IF NOT EXISTS schema_version (version BIGINT NOT NULL)"));
        const auto rows = query("SELECT coalesce(max(version), 0) FROM schema_version");
        THRONG_TRY(rows);
        return rows->at(0).at(0).number;
    }

    Result<void> set_schema_version(int64_t version) override {
        return run("INSERT INTO schema_version VALUES (?1)", {version});
    }

    Result<void> run_script(const std::string& sql) override {
        return execute(replaced(replaced(replaced(sql, " AUTOINCREMENT", ""), "INTEGER", "BIGINT"),
                                "BLOB", "BYTEA"));
    }

    std::string name() const override {
        const auto part = [this](auto get) {
            const char* text = get(connection_.get());
            return text != nullptr ? text : "";
        };
        return fmt::format("{} on {}:{}", part(PQdb), part(PQhost), part(PQport));
    }

private:
    bool connected() const { return PQstatus(connection_.get()) == CONNECTION_OK; }

    Result<void> begin(Access access) override {
        const char* sql = access == Access::Write
                              ? "BEGIN ISOLATION LEVEL SERIALIZABLE"
                              : "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
        // Only using a connection shows that it has been lost.
        if (connected() && execute(sql)) {
            return {};
        }
        THRONG_TRY(connect());
        return execute(sql);
    }

    bool has_collided() const override {
        return state_ == "40001" || state_ == "40P01" || state_ == "23505";
    }

    Result<void> execute(const std::string& sql) {
        THRONG_TRY(rows_of({PQexec(connection_.get(), sql.c_str()), &PQclear}));
        return {};
    }

    Result<Rows> rows_of(const Outcome& outcome) {
        const ExecStatusType status = PQresultStatus(outcome.get());
        const char* state = PQresultErrorField(outcome.get(), PG_DIAG_SQLSTATE);
        state_ = state != nullptr ? state : "";
        if (status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK) {
            return error_from(PQerrorMessage(connection_.get()));
        }
        Rows rows(PQntuples(outcome.get()));
        for (int row = 0; row < std::ssize(rows); ++row) {
            for (int column = 0; column < PQnfields(outcome.get()); ++column) {
                rows[row].push_back(read_cell(outcome.get(), row, column));
            }
        }
        return rows;
    }

    /// Later lines may quote a row's values.
    Error error_from(std::string_view message) const {
        return failure("database {}: {}", name(), trim(message.substr(0, message.find('\n'))));
    }

    std::string url_;
    std::unique_ptr<PGconn, void (*)(PGconn*)> connection_{nullptr, &PQfinish};
    std::optional<std::pair<Error, Clock::time_point>> failure_;
    std::string state_;  ///< Of the last statement.
};

}  // namespace

Result<std::unique_ptr<Database>> open_postgres(const std::string& url) {
    // libpq's own complaint would quote the URL, with its password.
    PQconninfoOption* parsed = PQconninfoParse(url.c_str(), nullptr);
    const bool is_url =
        parsed != nullptr && (url.starts_with("postgresql://") || url.starts_with("postgres://"));
    PQconninfoFree(parsed);
    if (!is_url) {
        return bad_input(
            "the database must be a URL such as postgresql://throng@db.example.org/throng, "
            "with special characters in a password percent-encoded");
    }
    auto database = std::make_unique<Postgres>(url);
    THRONG_TRY(database->connect());
    return database;
}

}  // namespace throng
