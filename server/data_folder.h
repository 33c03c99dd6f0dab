// The files of a server: the master's key and the database.
#pragma once

#include "security/identity.h"
#include "server/store/store.h"
#include "shared/files.h"
#include "shared/runtime/runtime.h"

namespace throng {

struct DataFolder {
    FileDescriptor claim;
    Identity authority;
    std::unique_ptr<Store> store;

    /// Creates whatever is missing on the first run.
    static Result<DataFolder> open(const std::filesystem::path& path, Runtime& runtime);
};

}  // namespace throng
