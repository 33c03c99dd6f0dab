// Assertions for our own invariants. They stay on in release builds, so nothing that a remote
// host or a user's file controls may reach one.
#pragma once

namespace throng {

[[noreturn]] void assertion_failed(const char* condition, const char* file, int line);

}  // namespace throng

#define THRONG_ASSERT(condition) \
    ((condition) ? void() : ::throng::assertion_failed(#condition, __FILE__, __LINE__))
