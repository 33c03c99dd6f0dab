// A value, or the reason why there is none, in words that a user can act on.
#pragma once

#include <fmt/core.h>

#include <optional>
#include <string>
#include <utility>
#include <variant>

#include "shared/assert.h"

namespace throng {

struct Error {
    /// The values are the programs' exit statuses.
    enum class Kind { Failure = 1, BadInput = 2 };

    std::string message;
    Kind kind = Kind::Failure;

    /// The same error with "context: " in front.
    [[nodiscard]] Error within(const std::string& context) const {
        return {context + ": " + message, kind};
    }
};

template <typename... Args>
Error failure(fmt::format_string<Args...> format, Args&&... args) {
    return {fmt::format(format, std::forward<Args>(args)...), Error::Kind::Failure};
}

template <typename... Args>
Error bad_input(fmt::format_string<Args...> format, Args&&... args) {
    return {fmt::format(format, std::forward<Args>(args)...), Error::Kind::BadInput};
}

template <typename T>
class [[nodiscard]] Result {
public:
    template <typename U = T, typename = std::enable_if_t<std::is_convertible_v<U&&, T>>>
    // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): no Result converts to its own T.
    Result(U&& value) : state_(std::in_place_index<0>, std::forward<U>(value)) {}
    Result(Error error) : state_(std::in_place_index<1>, std::move(error)) {}

    explicit operator bool() const { return state_.index() == 0; }

    T& operator*() & { return *operator->(); }
    T&& operator*() && { return std::move(*operator->()); }
    const T& operator*() const& { return *operator->(); }

    T* operator->() {
        THRONG_ASSERT(state_.index() == 0);
        return std::get_if<0>(&state_);
    }
    const T* operator->() const {
        THRONG_ASSERT(state_.index() == 0);
        return std::get_if<0>(&state_);
    }

    const Error& error() const {
        THRONG_ASSERT(state_.index() == 1);
        return *std::get_if<1>(&state_);
    }

private:
    std::variant<T, Error> state_;
};

template <>
class [[nodiscard]] Result<void> {
public:
    Result() = default;
    Result(Error error) : error_(std::move(error)) {}

    explicit operator bool() const { return !error_; }

    const Error& error() const {
        THRONG_ASSERT(error_.has_value());
        return *error_;
    }

private:
    std::optional<Error> error_;
};

}  // namespace throng

/// Returns the error of a Result from the calling function, if it holds one.
#define THRONG_TRY(expression)                     \
    do {                                           \
        if (auto&& tried = (expression); !tried) { \
            return tried.error();                  \
        }                                          \
    } while (false)
