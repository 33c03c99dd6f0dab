#include "shared/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "shared/text.h"

namespace throng {
namespace {

namespace fs = std::filesystem;

std::string last_error() {
    return std::generic_category().message(errno);
}

fs::path folder_of(const fs::path& path) {
    return path.has_parent_path() ? path.parent_path() : ".";
}

bool write_all(const FileDescriptor& file, std::string_view content) {
    while (!content.empty()) {
        const ssize_t written = ::write(file.get(), content.data(), content.size());
        if (written < 0 && errno != EINTR) {
            return false;
        }
        content.remove_prefix(std::max<ssize_t>(written, 0));
    }
    return true;
}

/// Devices and pipes, such as /dev/stdout, must be written to and not replaced.
Result<void> write_in_place(const fs::path& path, std::string_view content) {
    const FileDescriptor file(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!file || !write_all(file, content)) {
        return failure("cannot write {}: {}", path.string(), last_error());
    }
    return {};
}

}  // namespace

FileDescriptor::~FileDescriptor() {
    if (descriptor_ >= 0) {
        ::close(descriptor_);
    }
}

Result<std::string> read_file(const fs::path& path, size_t max_bytes) {
    std::error_code unknown;
    const uintmax_t expected = fs::file_size(path, unknown);
    const FileDescriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    bool too_large = !unknown && expected > max_bytes;
    std::string bytes;
    bytes.reserve(unknown || too_large ? 0 : expected);
    std::array<char, 16384> block{};
    ssize_t size = -1;
    while (file && !too_large && (size = ::read(file.get(), block.data(), block.size())) > 0) {
        too_large = bytes.append(block.data(), size).size() > max_bytes;
    }
    if (too_large) {
        return bad_input("{} is larger than the limit of {} bytes", path.string(), max_bytes);
    }
    if (size < 0) {
        return bad_input("cannot read {}: {}", path.string(), last_error());
    }
    return bytes;
}

Result<std::string> read_text_file(const fs::path& path, size_t max_bytes) {
    const auto bytes = read_file(path, max_bytes);
    THRONG_TRY(bytes);
    auto text = decode_file_text(*bytes);
    if (!text) {
        return text.error().within(path.string());
    }
    return text;
}

Result<void> replace_file(const fs::path& path, std::string_view content, FileAccess access) {
    std::error_code ignored;
    if (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored)) {
        return write_in_place(path, content);
    }
    const fs::path target = fs::exists(path, ignored) ? fs::canonical(path, ignored) : path;
    const fs::path draft = fmt::format("{}.{}.new", target.string(), ::getpid());
    ::unlink(draft.c_str());
    const FileDescriptor file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                                     access == FileAccess::OwnerOnly ? 0600 : 0666));
    if (!file || !write_all(file, content) || ::fsync(file.get()) != 0 ||
        ::rename(draft.c_str(), target.c_str()) != 0) {
        const Error error = failure("cannot write {}: {}", path.string(), last_error());
        ::unlink(draft.c_str());
        return error;
    }
    // The new name is durable only once its folder is.
    if (const FileDescriptor folder(::open(folder_of(target).c_str(), O_RDONLY | O_CLOEXEC));
        folder) {
        ::fsync(folder.get());
    }
    return {};
}

Result<void> check_output_path(const fs::path& path) {
    std::error_code ignored;
    if (fs::is_directory(path, ignored)) {
        return bad_input("cannot write {}: it is a folder", path.string());
    }
    const fs::path needed = fs::exists(path, ignored) ? path : folder_of(path);
    if (!path.empty() && ::access(needed.c_str(), W_OK) != 0) {
        return bad_input("cannot write {}: {}", path.string(), last_error());
    }
    return {};
}

fs::path config_folder() {
    const auto folder_in = [](const char* variable, const fs::path& fallback) {
        const char* value = std::getenv(variable);
        return value != nullptr && *value != '\0' ? value : fallback;
    };
    return folder_in("XDG_CONFIG_HOME", folder_in("HOME", ".") / ".config") / "throng";
}

Result<FileDescriptor> claim_folder(const fs::path& path) {
    std::error_code error;
    if (fs::create_directories(path, error)) {
        fs::permissions(path, fs::perms::owner_all, error);
    }
    if (error) {
        return bad_input("cannot use '{}' as a folder: {}", path.string(), error.message());
    }
    FileDescriptor folder(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (!folder) {
        return bad_input("cannot use '{}' as a folder: {}", path.string(), last_error());
    }
    if (::flock(folder.get(), LOCK_EX | LOCK_NB) != 0) {
        return failure("the folder {} is in use by another Throng process", path.string());
    }
    return folder;
}

}  // namespace throng
