// Making and passing on the errors of a Result.
#pragma once

#include <fmt/core.h>

#include "shared/assert.h"
#include "throng/result.h"

namespace throng {

template <typename... Args>
Error failure(fmt::format_string<Args...> format, Args&&... args) {
    return {fmt::format(format, std::forward<Args>(args)...), Error::Kind::Failure};
}

template <typename... Args>
Error bad_input(fmt::format_string<Args...> format, Args&&... args) {
    return {fmt::format(format, std::forward<Args>(args)...), Error::Kind::BadInput};
}

}  // namespace throng

/// Returns the error of a Result from the calling function, if it holds one.
#define THRONG_TRY(expression)                     \
    do {                                           \
        if (auto&& tried = (expression); !tried) { \
            return tried.error();                  \
        }                                          \
    } while (false)
