// Reading and writing whole files, for the programs' edges. Logic does no file IO.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include "shared/result.h"

namespace throng {

/// Reads a file of at most `max_bytes`.
Result<std::string> read_file(const std::filesystem::path& path, size_t max_bytes);

/// Reads and decodes a text file (see decode_text) of at most `max_bytes`.
Result<std::string> read_text_file(const std::filesystem::path& path, size_t max_bytes);

enum class FileAccess { OwnerOnly, Everyone };

/// Replaces a file so that a crash or a full disk leaves the old content or the new, never a mix.
Result<void> replace_file(const std::filesystem::path& path, std::string_view content,
                          FileAccess access);

/// Finds out before a long run whether its output could be written. An empty path passes.
Result<void> check_output_path(const std::filesystem::path& path);

/// Where the user's Throng files belong: under XDG_CONFIG_HOME, or else in ~/.config.
std::filesystem::path config_folder();

class FileDescriptor {
public:
    explicit FileDescriptor(int descriptor) : descriptor_(descriptor) {}
    FileDescriptor(FileDescriptor&& other) noexcept
        : descriptor_(std::exchange(other.descriptor_, -1)) {}
    ~FileDescriptor();

    int get() const { return descriptor_; }
    explicit operator bool() const { return descriptor_ >= 0; }

private:
    int descriptor_;
};

/// Creates a private folder if need be, and keeps other processes out of it for as long as the
/// result lives.
Result<FileDescriptor> claim_folder(const std::filesystem::path& path);

}  // namespace throng
