#include "support/testing.h"

#include <cstdlib>
#include <fstream>

namespace throng {

testing::AssertionResult contains(const std::string& text, const std::string& part) {
    return text.find(part) != std::string::npos
               ? testing::AssertionSuccess()
               : testing::AssertionFailure() << "'" << part << "' is not in: " << text;
}

ScratchFolder::ScratchFolder() {
    std::string name = (std::filesystem::temp_directory_path() / "throng test é XXXXXX").string();
    THRONG_ASSERT(mkdtemp(name.data()) != nullptr);
    path_ = name;
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::write(const std::string& name, const std::string& content) const {
    std::filesystem::create_directories((path_ / name).parent_path());
    std::ofstream(path_ / name, std::ios::binary) << content;
    return *this / name;
}

std::string read_bytes(const std::filesystem::path& path) {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

std::filesystem::path source_path(const std::string& relative) {
    return std::filesystem::path(THRONG_SOURCE_DIR) / relative;
}

std::optional<std::filesystem::path> test_data(const std::string& relative) {
    const char* folder = std::getenv("THRONG_TEST_DATA");
    const auto path = source_path(folder != nullptr ? folder : "../shared/data") / relative;
    return std::filesystem::exists(path) ? std::optional(path) : std::nullopt;
}

std::vector<std::string> saved_forms(const std::string& text) {
    std::string windows;
    std::string old_mac;
    for (const char letter : text) {
        windows += letter == '\n' ? "\r\n" : std::string(1, letter);
        old_mac += letter == '\n' ? '\r' : letter;
    }
    std::string little;
    std::string big;
    for (const char letter : windows) {
        little += {letter, '\0'};
        big += {'\0', letter};
    }
    return {
        text,   windows, old_mac, "\xef\xbb\xbf" + windows, "\xff\xfe" + little, "\xfe\xff" + big,
        little, big};
}

}  // namespace throng
