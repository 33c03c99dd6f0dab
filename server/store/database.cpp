#include "server/store/database.h"

namespace throng {
namespace {

constexpr int kMostAttempts = 50;

}  // namespace

Database::Parameter Database::Cell::as_parameter() const {
    switch (type) {
    case Type::Number:
        return number;
    case Type::Text:
        return std::string_view(bytes);
    case Type::Blob:
        return bytes_of(bytes);
    default:
        return {};
    }
}

Result<void> Database::run(const std::string& sql, std::initializer_list<Parameter> parameters) {
    THRONG_TRY(query(sql, parameters));
    return {};
}

Result<void> Database::repeat_until_committed(const std::function<Result<void>()>& body,
                                              Access access) {
    if (in_transaction_) {
        return body();
    }
    for (int attempt = 1;; ++attempt) {
        THRONG_TRY(begin(access));
        in_transaction_ = true;
        Result<void> result = body();
        in_transaction_ = false;
        result = result ? run("COMMIT") : result;
        if (result) {
            return result;
        }
        const bool again = has_collided() && attempt < kMostAttempts;
        std::ignore = run("ROLLBACK");  // Fails if the database has rolled back by itself.
        if (!again) {
            return result;
        }
    }
}

}  // namespace throng
