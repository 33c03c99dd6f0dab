#include "security/key_file.h"

#include "shared/files.h"
#include "shared/log.h"
#include "shared/text.h"
#include "shared/toml_table.h"

namespace throng {
namespace {

namespace fs = std::filesystem;

constexpr int kNewestVersion = 2;
constexpr std::array<std::pair<const char*, Bytes KeyFile::*>, 3> kExtras{
    {{"history", &KeyFile::history},
     {"certificate", &KeyFile::certificate},
     {"master_key", &KeyFile::master_key}}};

Result<void> write_new_key(const fs::path& path, std::string_view comment, Runtime& runtime) {
    const KeyFile key{SecretKey(runtime.random_bytes<32>())};
    // Unlike a rename, a link does not replace a key that another process has just made.
    const fs::path draft = path.string() + "." + to_hex(runtime.random_number());
    std::error_code error;
    if (key.save(draft, comment)) {
        fs::create_hard_link(draft, path, error);
        fs::remove(draft, error);
    }
    // Some file systems have no links.
    return fs::exists(path, error) ? Result<void>() : key.save(path, comment);
}

/// A copy from another machine often arrives readable by all.
void make_private(const fs::path& path) {
    constexpr fs::perms kOthers = fs::perms::group_all | fs::perms::others_all;
    std::error_code error;
    if (fs::is_regular_file(path, error) &&
        (fs::status(path, error).permissions() & kOthers) != fs::perms::none) {
        fs::permissions(path, kOthers, fs::perm_options::remove, error);
        log::warning("others could read {}; {}", path.string(),
                     error ? "run chmod 600 on it" : "its mode is now 0600");
    }
}

}  // namespace

Result<KeyFile> KeyFile::open(const fs::path& path, std::string_view comment, Runtime& runtime) {
    if (std::error_code ignored; !fs::exists(path, ignored)) {
        THRONG_TRY(write_new_key(path, comment, runtime));
    }
    return load(path);
}

Result<KeyFile> KeyFile::load(const fs::path& path) {
    auto file = TomlTable::load(path);
    THRONG_TRY(file);
    THRONG_TRY(file->check_version(kNewestVersion));
    const auto seed = parse_key(file->text("seed"));
    if (!seed) {
        file->reject("seed", "'seed': " + seed.error().message);
    }
    KeyFile key;
    for (const auto& [name, field] : kExtras) {
        if (const auto bytes = from_hex(trim(file->text(name)))) {
            key.*field = *bytes;
        } else {
            file->reject(name, fmt::format("'{}' must be hex digits", name));
        }
    }
    THRONG_TRY(file->finish());
    make_private(path);
    key.seed = SecretKey(*seed);
    return key;
}

Result<void> KeyFile::save(const fs::path& path, std::string_view comment) const {
    std::string extras;
    for (const auto& [name, field] : kExtras) {
        extras +=
            (this->*field).empty() ? "" : fmt::format("{} = \"{}\"\n", name, to_hex(this->*field));
    }
    return replace_file(path,
                        fmt::format("# {}\nversion = {}\nseed = \"{}\"\n{}", comment,
                                    extras.empty() ? 1 : 2, to_hex(seed.bytes), extras),
                        FileAccess::OwnerOnly);
}

Result<Identity> open_key_file(const fs::path& path, std::string_view comment, Runtime& runtime) {
    const auto key = KeyFile::open(path, comment, runtime);
    THRONG_TRY(key);
    return Identity(key->seed);
}

}  // namespace throng
