// Reading TOML that people edit. Keys and choices ignore letter case, a key that nobody reads is
// an error with a suggestion, and every error names the file and the line.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "shared/result.h"

namespace throng {

/// A getter that meets a bad value records the error and returns its fallback, so a reader takes
/// everything it wants and then calls finish() once.
class TomlTable {
public:
    static constexpr size_t kMaxFileBytes = 1 << 20;
    static constexpr size_t kMaxKeyDepth = 64;

    static Result<TomlTable> load(const std::filesystem::path& path);
    static Result<TomlTable> parse(std::string_view text, const std::string& file_name);

    /// Reads the required key `version`, and refuses a file that a newer program has written.
    Result<void> check_version(int newest_known);

    bool is_empty() const;
    bool has(const std::string& key);
    int64_t integer(const std::string& key, int64_t fallback, int64_t low, int64_t high);
    double number(const std::string& key, double fallback, double low, double high);
    bool flag(const std::string& key, bool fallback);
    /// A list of `least` to `most` numbers, or one alone if that will do. Empty if absent.
    std::vector<double> numbers(const std::string& key, size_t least, size_t most, double low,
                                double high);
    /// A list of such lists.
    std::vector<std::vector<double>> number_lists(const std::string& key, size_t least, size_t most,
                                                  double low, double high);
    std::string text(const std::string& key, const std::string& fallback = "");
    /// A list of texts, or one alone.
    std::vector<std::string> texts(const std::string& key);
    /// The index of the value among `choices`, which are in lower case.
    size_t choice(const std::string& key, const std::vector<std::string>& choices, size_t fallback);

    /// An absent table reads as an empty one.
    TomlTable table(const std::string& key);
    std::vector<TomlTable> tables(const std::string& key);

    /// Records an error if `key` is absent.
    void require(const std::string& key);
    /// Records an error at the line of `key`, or of this table where the key is absent.
    void reject(const std::string& key, const std::string& reason);

    /// The first unknown key or bad value in the whole file.
    Result<void> finish() const;
    /// For a reader that could not take everything.
    Result<void> first_bad_value() const;

private:
    struct Document;

    TomlTable(std::shared_ptr<Document> document, size_t section)
        : document_(std::move(document)), section_(section) {}

    std::shared_ptr<Document> document_;
    size_t section_;
};

/// `text` as a TOML string, with its quotes.
std::string toml_string(const std::string& text);

}  // namespace throng
