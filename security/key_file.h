// A secret seed in a TOML file that only its owner can read.
#pragma once

#include <filesystem>

#include "security/identity.h"
#include "shared/runtime/runtime.h"

namespace throng {

struct KeyFile {
    /// Makes the file, with `comment` at its top, if it is missing. Processes that do so at the
    /// same moment all get the same key.
    static Result<KeyFile> open(const std::filesystem::path& path, std::string_view comment,
                                Runtime& runtime);
    static Result<KeyFile> load(const std::filesystem::path& path);
    Result<void> save(const std::filesystem::path& path, std::string_view comment) const;

    SecretKey seed;
    // Any of these makes it version 2.
    Bytes history;      ///< A master's; see succession.h.
    Bytes certificate;  ///< An operator's.
    Bytes master_key;   ///< That a social server has enrolled with.
};

Result<Identity> open_key_file(const std::filesystem::path& path, std::string_view comment,
                               Runtime& runtime);

}  // namespace throng
