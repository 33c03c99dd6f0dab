// A secret seed in a TOML file that only its owner can read.
#pragma once

#include <filesystem>

#include "security/identity.h"
#include "shared/runtime/runtime.h"

namespace throng {

/// Makes the file, with `comment` at its top, if it is missing. Processes that do so at the same
/// moment all get the same key.
Result<Identity> open_key_file(const std::filesystem::path& path, std::string_view comment,
                               Runtime& runtime);

}  // namespace throng
