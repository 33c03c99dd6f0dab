// Turning protobuf messages into bytes and back.
#pragma once

#include <optional>
#include <string>

#include "shared/bytes.h"

namespace throng {

template <typename Message>
Bytes serialise(const Message& message) {
    Bytes bytes(message.ByteSizeLong());
    message.SerializeWithCachedSizesToArray(bytes.data());
    return bytes;
}

template <typename Message>
std::optional<Message> parse(ByteView bytes) {
    std::optional<Message> message(std::in_place);
    if (!message->ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
        message.reset();
    }
    return message;
}

}  // namespace throng
