#include "server/store/backup.h"

#include "server/store/schema.h"
#include "shared/files.h"
#include "shared/text.h"

namespace throng {
namespace {

namespace fs = std::filesystem;

constexpr int kRowsAtOnce = 2000;

std::string placeholders(size_t count) {
    std::string text = "?1";
    for (size_t number = 2; number <= count; ++number) {
        text += fmt::format(", ?{}", number);
    }
    return text;
}

std::vector<Database::Parameter> parameters_of(std::span<const Database::Cell> cells) {
    std::vector<Database::Parameter> parameters(cells.size());
    std::transform(cells.begin(), cells.end(), parameters.begin(),
                   std::mem_fn(&Database::Cell::as_parameter));
    return parameters;
}

Result<void> copy_table(const Table& table, Database& from, Database& to) {
    const size_t key_size = split(table.key, ',').size();
    const std::string insert =
        fmt::format("INSERT INTO {} ({}) VALUES ({}) ON CONFLICT DO NOTHING", table.name,
                    table.columns, placeholders(split(table.columns, ',').size()));
    for (Database::Row last;;) {
        const std::string after =
            last.empty() ? "" : fmt::format("WHERE ({}) > ({})", table.key, placeholders(key_size));
        const auto rows =
            from.query(fmt::format("SELECT {} FROM {} {} ORDER BY {} LIMIT {}", table.columns,
                                   table.name, after, table.key, kRowsAtOnce),
                       parameters_of(last));
        THRONG_TRY(rows);
        if (rows->empty()) {
            return {};
        }
        for (const Database::Row& row : *rows) {
            THRONG_TRY(to.query(insert, parameters_of(row)));
        }
        last.assign(rows->back().begin(), rows->back().begin() + static_cast<ptrdiff_t>(key_size));
    }
}

Result<void> copy_tables(Database& from, Database& to) {
    return from.transaction(
        [&]() -> Result<void> {
            for (const Table& table : all_tables()) {
                THRONG_TRY(copy_table(table, from, to));
            }
            return {};
        },
        Database::Access::Snapshot);
}

/// A file beside `file` that goes when this does.
struct Draft {
    explicit Draft(const fs::path& file) : path(file.string() + ".draft") {}
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft() {
        std::error_code ignored;
        for (const char* suffix : {"", "-wal", "-shm"}) {
            fs::remove(path + suffix, ignored);
        }
    }

    std::string path;
};

Result<void> write_copy(Database& database, const std::string& path) {
    THRONG_TRY(replace_file(path, "", FileAccess::OwnerOnly));
    auto copy = open_sqlite(path);
    THRONG_TRY(copy);
    THRONG_TRY((*copy)->run_script("PRAGMA journal_mode = DELETE"));
    THRONG_TRY(migrate(**copy));
    return (*copy)->transaction([&] { return copy_tables(database, **copy); });
}

}  // namespace

Result<void> back_up(Database& database, const fs::path& file) {
    std::error_code error;
    if (fs::exists(file, error)) {
        return bad_input("{} exists already", file.string());
    }
    const Draft draft(file);
    THRONG_TRY(write_copy(database, draft.path));
    fs::rename(draft.path, file, error);
    return error ? failure("cannot write {}: {}", file.string(), error.message()) : Result<void>();
}

Result<void> restore(Database& database, const fs::path& file) {
    // An older backup is migrated, which must not change it.
    const Draft draft(file);
    std::error_code error;
    if (!fs::copy_file(file, draft.path, fs::copy_options::overwrite_existing, error)) {
        return bad_input("cannot read {}: {}", file.string(), error.message());
    }
    auto backup = open_sqlite(draft.path);
    const auto version = backup ? (*backup)->schema_version() : backup.error();
    if (!version || *version == 0) {
        return bad_input("{} is not a backup of a Throng server", file.string());
    }
    THRONG_TRY(migrate(**backup));
    return database.transaction([&]() -> Result<void> {
        const auto tables = all_tables();
        for (auto table = tables.rbegin(); table != tables.rend(); ++table) {
            if (table->name != std::string_view("servers")) {
                THRONG_TRY(database.run(fmt::format("DELETE FROM {}", table->name)));
            }
        }
        THRONG_TRY(copy_tables(**backup, database));
        return database.run_script(
            "DELETE FROM leases; DELETE FROM orders; UPDATE servers SET incarnation = 0, pulsed = "
            "0");
    });
}

}  // namespace throng
