#include "shared/assert.h"

#include <cstdlib>

#include "shared/log.h"

namespace throng {

void assertion_failed(const char* condition, const char* file, int line) {
    log::error("internal error: '{}' does not hold at {}:{}", condition, file, line);
    std::abort();
}

}  // namespace throng
