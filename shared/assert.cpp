#include "shared/assert.h"

#include <cstdlib>

#include "throng/result.h"

#include "shared/log.h"

namespace throng {

void internal::misused_result() {
    assertion_failed("a Result is tested before it is used", __FILE__, __LINE__);
}

void assertion_failed(const char* condition, const char* file, int line) {
    log::error("internal error: '{}' does not hold at {}:{}", condition, file, line);
    std::abort();
}

}  // namespace throng
