// Why a connection ended or never began: a code for programs and a sentence for people.
#pragma once

#include <cstdint>
#include <string>

namespace throng {

/// The numbers are part of the wire protocol.
enum class DisconnectCode : uint8_t {
    Left = 1,
    TimedOut = 2,
    Unreachable = 3,
    WrongVersion = 4,
    ServerKeyChanged = 5,
    BadCertificate = 6,
    ProtocolViolation = 7,
    QueueFull = 8,
    Replaced = 9,
    NotAMember = 10,
    WrongPassword = 11,
    UnknownAccount = 12,
    BadLogin = 13,
    ServerBusy = 14,
    ServerStopping = 15,
    ServerFault = 16,
    Banned = 17,
    Kicked = 18,
};

constexpr const char* kLoggedInElsewhere = "this account has logged in somewhere else";

struct Disconnect {
    DisconnectCode code{};
    std::string sentence;
};

}  // namespace throng
