// throng-fuzz TARGET CORPUS [libFuzzer's flags]. Without arguments it lists the targets. A corpus
// that does not exist yet is made from the target's seeds.

#include <fmt/core.h>

#include "fuzz/target.h"
#include "shared/files.h"
#include "shared/log.h"

namespace {

throng::fuzz::Target chosen;

void write_seeds(const std::filesystem::path& corpus) {
    using namespace throng;
    std::filesystem::create_directories(corpus);
    size_t count = 0;
    for (const Bytes& seed : chosen.seeds()) {
        THRONG_ASSERT(replace_file(corpus / fmt::format("seed-{}", ++count), string_of(seed),
                                   FileAccess::Everyone));
    }
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer sets these names.
extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
    throng::log::set_level(throng::log::Level::Error);
    for (const throng::fuzz::Target& target : throng::fuzz::all_targets()) {
        if (*count == 1) {
            fmt::print("{}\n", target.name);
        } else if (*count > 2 && target.name == (*arguments)[1]) {
            chosen = target;
        }
    }
    if (!chosen.run) {
        fmt::print(stderr, "Usage: throng-fuzz TARGET CORPUS|INPUT [-flag=value]...\n");
        std::exit(*count == 1 ? 0 : 2);
    }
    if (!std::filesystem::exists((*arguments)[2])) {
        write_seeds((*arguments)[2]);
    }
    (*arguments)[1] = (*arguments)[0];
    ++*arguments;
    --*count;
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    chosen.run({data, size});
    return 0;
}
// NOLINTEND(readability-identifier-naming)
