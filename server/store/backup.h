// A backup is an SQLite file with the store's own schema, whichever database it is of. So it also
// moves a store from one kind of database to the other.
#pragma once

#include <filesystem>

#include "server/store/database.h"

namespace throng {

/// Of one moment, while others go on writing. The file appears whole or not at all, and replaces
/// none.
Result<void> back_up(Database& database, const std::filesystem::path& file);

/// In one transaction. Servers that have enrolled since stay, and all must start again.
Result<void> restore(Database& database, const std::filesystem::path& file);

}  // namespace throng
