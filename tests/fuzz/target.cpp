#include "fuzz/target.h"

#include <set>

#include "shared/files.h"

namespace throng::fuzz {

std::vector<Target> all_targets() {
    return {handshake(), datagrams(),     messages(), snapshots(),
            replays(),   team_programs(), brains(),   scenes()};
}

std::vector<Bytes> assets(const std::string& folder, const std::string& extension) {
    namespace fs = std::filesystem;
    const std::set<fs::path> paths(
        fs::directory_iterator(fs::path(THRONG_SOURCE_DIR) / "assets" / folder), {});
    std::vector<Bytes> files;
    for (const fs::path& path : paths) {
        if (path.extension() == extension) {
            const std::string content = *read_file(path, 1 << 20);
            files.emplace_back(content.begin(), content.end());
        }
    }
    return files;
}

void step_both_ways(const Flock& flock) {
    const auto scalar = make_crowd(flock, {.backend = Backend::Scalar});
    const auto simd = make_crowd(flock, {.backend = Backend::Simd});
    THRONG_ASSERT(scalar && simd);
    for (int step = 0; step < 2; ++step) {
        THRONG_ASSERT((*scalar)->step() && (*simd)->step());
    }
    THRONG_ASSERT(*(*scalar)->hash() == *(*simd)->hash());
}

}  // namespace throng::fuzz
