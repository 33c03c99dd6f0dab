// The Store in one SQLite file.
#pragma once

#include <memory>

#include "server/store/store.h"

namespace throng {

/// Creates the file or brings its schema up to date. ":memory:" gives a store without a file.
Result<std::unique_ptr<Store>> open_sqlite_store(const std::string& path);

}  // namespace throng
