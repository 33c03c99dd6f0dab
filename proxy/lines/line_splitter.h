// Cuts a stream into lines of text. Like a file, it may be UTF-8 or UTF-16, with any line ends.
#pragma once

#include <string>
#include <vector>

#include "shared/result.h"

namespace throng {

class LineSplitter {
public:
    static constexpr size_t kMaxLineBytes = 64 * 1024;

    /// The lines that `bytes` complete, blank ones too. No bytes mean the end of the stream.
    std::vector<Result<std::string>> feed(std::string_view bytes);

private:
    void take(std::string_view unit, std::vector<Result<std::string>>& lines);
    Result<std::string> finish_line();

    std::string rest_;                 ///< Less than a code unit.
    std::optional<std::string> mark_;  ///< The byte-order mark of UTF-16, or empty for UTF-8.
    std::string line_;
    bool too_long_ = false;
    bool after_return_ = false;
};

}  // namespace throng
