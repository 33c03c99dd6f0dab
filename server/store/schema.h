// The store's tables, and the migrations that lead to them.
#pragma once

#include "server/store/database.h"

namespace throng {

struct Table {
    const char* name;
    const char* columns;
    const char* key;  ///< Its columns come first.
};

/// Those that a backup holds. Each refers only to those before it.
std::span<const Table> all_tables();

int64_t newest_schema_version();

/// In one transaction. It refuses a database that is newer than `version`.
Result<void> migrate(Database& database, int64_t version = newest_schema_version());

}  // namespace throng
