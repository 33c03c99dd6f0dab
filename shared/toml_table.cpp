#include "shared/toml_table.h"

#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "shared/files.h"
#include "shared/text.h"

namespace throng {
namespace {

/// Empty unless it is a list of numbers within all four limits, or one such number.
std::vector<double> numbers_in(const toml::node& node, size_t least, size_t most, double low,
                               double high) {
    std::vector<double> values;
    if (const toml::array* list = node.as_array()) {
        for (const toml::node& element : *list) {
            values.push_back(element.value_or(std::nan("")));
        }
    } else {
        values.push_back(node.value_or(std::nan("")));
    }
    const bool fit = values.size() >= least && values.size() <= most &&
                     std::all_of(values.begin(), values.end(),
                                 [&](double value) { return value >= low && value <= high; });
    return fit ? values : std::vector<double>();
}

/// The dots of a list of decimal numbers at the end of a line make no key.
size_t dots_of_keys(std::string_view line) {
    const size_t numbers = line.find_last_not_of("0123456789.,+-[] \t") + 1;
    size_t most = 0;
    for (const std::string_view item : split(line.substr(numbers), ',')) {
        most = std::max<size_t>(most, std::count(item.begin(), item.end(), '.'));
    }
    return most + std::count(line.begin(), line.begin() + numbers, '.');
}

}  // namespace

struct TomlTable::Document {
    struct Section {
        const toml::table* table = nullptr;
        std::vector<std::string> known_keys;
    };

    std::string file_name;
    toml::table root;
    toml::table empty;
    std::vector<Section> sections;
    std::optional<Error> bad_value;
    std::optional<Error> missing_key;
    /// The section of the missing key, if it was found before any bad value.
    std::optional<size_t> first_lacking;

    Error error_at(const toml::node& node, const std::string& reason) const {
        return bad_input("{}:{}: {}", file_name, std::max(node.source().begin.line, 1U), reason);
    }

    void record(std::optional<Error>& first, const toml::node& node,
                const std::string& reason) const {
        if (!first) {
            first = error_at(node, reason);
        }
    }

    size_t add_section(const toml::table* table) {
        sections.push_back({table, {}});
        return sections.size() - 1;
    }

    Result<void> check_keys(const Section& section) const {
        const auto& known = section.known_keys;
        for (const auto& [name, node] : *section.table) {
            if (std::find(known.begin(), known.end(), lower_case(name.str())) == known.end()) {
                return error_at(node, fmt::format("unknown key '{}'; {}", name.str(),
                                                  suggest(name.str(), known)));
            }
        }
        return {};
    }

    const toml::node* find(size_t section, const std::string& key) {
        auto& known = sections[section].known_keys;
        if (std::find(known.begin(), known.end(), key) == known.end()) {
            known.push_back(key);
        }
        const toml::node* found = nullptr;
        for (const auto& [name, node] : *sections[section].table) {
            if (lower_case(name.str()) != key) {
                continue;
            }
            if (found != nullptr) {
                record(bad_value, node, fmt::format("'{}' is given twice", key));
            }
            found = &node;
        }
        return found;
    }
};

Result<TomlTable> TomlTable::load(const std::filesystem::path& path) {
    const auto text = read_text_file(path, kMaxFileBytes);
    THRONG_TRY(text);
    return parse(*text, path.string());
}

Result<TomlTable> TomlTable::parse(std::string_view text, const std::string& file_name) {
    // toml++ bounds the nesting of values but not of dotted keys, and recurses over both.
    size_t line_number = 0;
    for (const std::string_view line : split(text, '\n')) {
        ++line_number;
        if (!trim(line).starts_with('#') && dots_of_keys(line) >= kMaxKeyDepth) {
            return bad_input("{}:{}: more than {} dots on one line", file_name, line_number,
                             kMaxKeyDepth - 1);
        }
    }
    auto document = std::make_shared<Document>();
    document->file_name = file_name;
    try {
        document->root = toml::parse(text);
    } catch (const toml::parse_error& error) {
        return bad_input("{}:{}: {}", file_name, error.source().begin.line, error.description());
    }
    const size_t root = document->add_section(&document->root);
    return TomlTable(std::move(document), root);
}

Result<void> TomlTable::check_version(int newest_known) {
    require("version");
    const int64_t version = integer("version", 1, 1, INT32_MAX);
    if (version > newest_known) {
        return document_->error_at(
            *document_->find(section_, "version"),
            fmt::format("this is format version {}, but this program reads up to {}; use a newer "
                        "Throng",
                        version, newest_known));
    }
    return {};
}

bool TomlTable::is_empty() const {
    return document_->sections[section_].table->empty();
}

bool TomlTable::has(const std::string& key) {
    return document_->find(section_, key) != nullptr;
}

int64_t TomlTable::integer(const std::string& key, int64_t fallback, int64_t low, int64_t high) {
    const toml::node* node = document_->find(section_, key);
    if (node == nullptr) {
        return fallback;
    }
    const auto value = node->is_number() ? node->value<int64_t>() : std::nullopt;
    if (!value || *value < low || *value > high) {
        reject(key, fmt::format("'{}' must be a whole number from {} to {}", key, low, high));
        return fallback;
    }
    return *value;
}

double TomlTable::number(const std::string& key, double fallback, double low, double high) {
    const toml::node* node = document_->find(section_, key);
    if (node == nullptr) {
        return fallback;
    }
    const auto value = node->value<double>();
    if (!value || !(*value >= low && *value <= high)) {
        reject(key, fmt::format("'{}' must be a number from {} to {}", key, low, high));
        return fallback;
    }
    return *value;
}

bool TomlTable::flag(const std::string& key, bool fallback) {
    const toml::node* node = document_->find(section_, key);
    if (node != nullptr && !node->is_boolean()) {
        reject(key, fmt::format("'{}' must be true or false", key));
    }
    return node != nullptr ? node->value_or(fallback) : fallback;
}

std::vector<double> TomlTable::numbers(const std::string& key, size_t least, size_t most,
                                       double low, double high) {
    const toml::node* node = document_->find(section_, key);
    auto values =
        node != nullptr ? numbers_in(*node, least, most, low, high) : std::vector<double>();
    if (node != nullptr && values.empty()) {
        reject(key, fmt::format("'{}' must be {} to {} numbers from {} to {}, like [1, 2]", key,
                                least, most, low, high));
    }
    return values;
}

std::vector<std::vector<double>> TomlTable::number_lists(const std::string& key, size_t least,
                                                         size_t most, double low, double high) {
    const toml::node* node = document_->find(section_, key);
    std::vector<std::vector<double>> lists;
    for (size_t index = 0; node != nullptr && node->is_array() && index < node->as_array()->size();
         ++index) {
        lists.push_back(numbers_in(*node->as_array()->get(index), least, most, low, high));
    }
    if (node != nullptr &&
        (!node->is_array() || std::count(lists.begin(), lists.end(), std::vector<double>()) > 0)) {
        reject(key,
               fmt::format(
                   "'{}' must be lists of {} to {} numbers from {} to {}, like [[1, 2], [3, 4]]",
                   key, least, most, low, high));
        lists.clear();
    }
    return lists;
}

std::string TomlTable::text(const std::string& key, const std::string& fallback) {
    const toml::node* node = document_->find(section_, key);
    if (node == nullptr) {
        return fallback;
    }
    if (!node->is_string()) {
        reject(key, fmt::format("'{}' must be text in quotes", key));
    }
    return node->value_or(fallback);
}

std::vector<std::string> TomlTable::texts(const std::string& key) {
    const toml::node* node = document_->find(section_, key);
    if (node == nullptr || !node->is_array() || !node->as_array()->is_homogeneous<std::string>()) {
        return {text(key)};
    }
    std::vector<std::string> all;
    for (const toml::node& element : *node->as_array()) {
        all.push_back(element.value_or(std::string()));
    }
    return all;
}

size_t TomlTable::choice(const std::string& key, const std::vector<std::string>& choices,
                         size_t fallback) {
    const std::string value = text(key, choices[fallback]);
    const auto found = std::find(choices.begin(), choices.end(), lower_case(trim(value)));
    if (found == choices.end()) {
        reject(key, fmt::format("unknown {} '{}'; {}", key, value, suggest(value, choices)));
        return fallback;
    }
    return found - choices.begin();
}

TomlTable TomlTable::table(const std::string& key) {
    const toml::node* node = document_->find(section_, key);
    const toml::table* found = node != nullptr ? node->as_table() : nullptr;
    if (node != nullptr && found == nullptr) {
        reject(key, fmt::format("'{0}' must be a table: write [{0}]", key));
    }
    return {document_, document_->add_section(found != nullptr ? found : &document_->empty)};
}

std::vector<TomlTable> TomlTable::tables(const std::string& key) {
    const toml::node* node = document_->find(section_, key);
    std::vector<TomlTable> found;
    if (node == nullptr || (node->is_array() && node->as_array()->empty())) {
        return found;
    }
    if (!node->is_array_of_tables()) {
        reject(key, fmt::format("'{0}' must be a list of tables: write [[{0}]]", key));
        return found;
    }
    for (const toml::node& element : *node->as_array()) {
        found.push_back({document_, document_->add_section(element.as_table())});
    }
    return found;
}

void TomlTable::require(const std::string& key) {
    if (!has(key)) {
        reject(key, fmt::format("'{}' is missing", key));
    }
}

void TomlTable::reject(const std::string& key, const std::string& reason) {
    const toml::node* node = document_->find(section_, key);
    if (node != nullptr) {
        document_->record(document_->bad_value, *node, reason);
    } else {
        if (!document_->bad_value && !document_->missing_key) {
            document_->first_lacking = section_;
        }
        document_->record(document_->missing_key, *document_->sections[section_].table, reason);
    }
}

// A missing key can explain the bad values after it, and a misspelt one beside it the missing key.
Result<void> TomlTable::first_bad_value() const {
    if (document_->bad_value && document_->first_lacking) {
        THRONG_TRY(document_->check_keys(document_->sections[*document_->first_lacking]));
        return *document_->missing_key;
    }
    return document_->bad_value ? Result<void>(*document_->bad_value) : Result<void>();
}

Result<void> TomlTable::finish() const {
    // A bad value can explain an unknown key, and an unknown key a missing one.
    THRONG_TRY(first_bad_value());
    for (const Document::Section& section : document_->sections) {
        THRONG_TRY(document_->check_keys(section));
    }
    if (document_->missing_key) {
        return *document_->missing_key;
    }
    return {};
}

std::string toml_string(const std::string& text) {
    std::ostringstream quoted;
    quoted << toml::toml_formatter(toml::value<std::string>(text),
                                   toml::format_flags::allow_unicode_strings);
    return quoted.str();
}

}  // namespace throng
