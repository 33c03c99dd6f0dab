// What nearly every test needs: checks on Results, a scratch folder, and the public test data.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>

#include "shared/result.h"
#include "shared/time.h"

namespace throng {

template <typename T>
testing::AssertionResult succeeds(const Result<T>& result) {
    return result ? testing::AssertionSuccess()
                  : testing::AssertionFailure() << result.error().message;
}

testing::AssertionResult contains(const std::string& text, const std::string& part);

template <typename T>
testing::AssertionResult fails_with(const Result<T>& result, const std::string& part) {
    return result ? testing::AssertionFailure() << "it succeeded"
                  : contains(result.error().message, part);
}

class ScratchFolder {
public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    std::string operator/(const std::string& name) const { return (path_ / name).string(); }

    /// Gives the file's path.
    std::string write(const std::string& name, const std::string& content) const;

private:
    std::filesystem::path path_;
};

/// Empty for a file that is missing.
std::string read_bytes(const std::filesystem::path& path);

std::filesystem::path source_path(const std::string& relative);

/// A file under THRONG_TEST_DATA. Empty if it is not there, and the test should then skip.
std::optional<std::filesystem::path> test_data(const std::string& relative);

/// `text`, which is ASCII with "\n", in the ways that editors save it.
std::vector<std::string> saved_forms(const std::string& text);

}  // namespace throng
