#include "security/key_file.h"

#include "shared/files.h"
#include "shared/toml_table.h"

namespace throng {
namespace {

namespace fs = std::filesystem;

constexpr int kKeyFileVersion = 1;

Result<void> write_new_key(const fs::path& path, std::string_view comment, Runtime& runtime) {
    const std::string text = fmt::format("# {}\nversion = {}\nseed = \"{}\"\n", comment,
                                         kKeyFileVersion, to_hex(runtime.random_bytes<32>()));
    // Unlike a rename, a link does not replace a key that another process has just made.
    const fs::path draft = path.string() + "." + to_hex(runtime.random_number());
    std::error_code error;
    if (replace_file(draft, text, FileAccess::OwnerOnly)) {
        fs::create_hard_link(draft, path, error);
        fs::remove(draft, error);
    }
    // Some file systems have no links.
    return fs::exists(path, error) ? Result<void>()
                                   : replace_file(path, text, FileAccess::OwnerOnly);
}

}  // namespace

Result<Identity> open_key_file(const fs::path& path, std::string_view comment, Runtime& runtime) {
    if (std::error_code ignored; !fs::exists(path, ignored)) {
        THRONG_TRY(write_new_key(path, comment, runtime));
    }
    auto file = TomlTable::load(path);
    THRONG_TRY(file);
    THRONG_TRY(file->check_version(kKeyFileVersion));
    const auto seed = parse_key(file->text("seed"));
    if (!seed) {
        file->reject("seed", "'seed': " + seed.error().message);
    }
    THRONG_TRY(file->finish());
    return Identity(SecretKey(*seed));
}

}  // namespace throng
