// What the parts of a master share.
#pragma once

#include <filesystem>

#include "security/password.h"
#include "server/store/store.h"
#include "shared/runtime/address.h"

namespace throng {

struct MasterSettings {
    Identity authority;
    Bytes key_history;
    PasswordCost password_cost;
    std::filesystem::path backups;
    /// Opens the store's database once more, so that a backup holds nobody up. Empty: no backups.
    std::function<Result<std::unique_ptr<Database>>()> open_database;
};

/// Who has made a request, as far as its handshake has proven.
struct Caller {
    PublicKey exchange_key{};
    std::optional<Address> address;  ///< Empty for the social server in this process.
    bool is_operator = false;
};

using ReplyTaker = std::function<void(const wire::MasterReply&)>;

inline wire::MasterReply failed(wire::MasterReply::Failure failure, const std::string& reason) {
    wire::MasterReply reply;
    reply.set_failure(failure);
    reply.set_reason(reason);
    return reply;
}

/// Bad input is refused, and any other error may pass.
inline wire::MasterReply reply_of(const Result<wire::MasterReply>& result) {
    return result ? *result
                  : failed(result.error().kind == Error::Kind::BadInput
                               ? wire::MasterReply::REFUSED
                               : wire::MasterReply::UNAVAILABLE,
                           result.error().message);
}

}  // namespace throng
