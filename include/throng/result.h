// A value, or the reason why there is none, in words that a user can act on. Test a Result before
// you use it: taking the value of an error, or the error of a value, aborts the program.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <variant>

namespace throng {

namespace internal {

[[noreturn]] void misused_result();

inline void require_of_result(bool condition) {
    if (!condition) {
        misused_result();
    }
}

}  // namespace internal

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
        internal::require_of_result(state_.index() == 0);
        return std::get_if<0>(&state_);
    }
    const T* operator->() const {
        internal::require_of_result(state_.index() == 0);
        return std::get_if<0>(&state_);
    }

    const Error& error() const {
        internal::require_of_result(state_.index() == 1);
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
        internal::require_of_result(error_.has_value());
        return *error_;
    }

private:
    std::optional<Error> error_;
};

}  // namespace throng
