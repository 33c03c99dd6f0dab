#include "protocol/transport/enet_platform.h"

#include <enet/enet.h>

#include <cstddef>
#include <cstdlib>
#include <cstring>

namespace throng {
namespace {

constexpr ENetSocket kOurSocket = 0x7468726e;

thread_local EnetPort* current_port = nullptr;

EnetPort& port() {
    THRONG_ASSERT(current_port != nullptr);
    return *current_port;
}

/// Precedes each of ENet's blocks, so that a port knows its whole footprint. That bounds what a
/// peer can make ENet hold, whichever queue it aims at.
struct alignas(std::max_align_t) BlockHeader {
    EnetPort* owner;
    size_t size;
};

void* allocate(size_t size) {
    auto* header = static_cast<BlockHeader*>(std::malloc(sizeof(BlockHeader) + size));
    if (header == nullptr) {
        return nullptr;
    }
    *header = {&port(), size};
    header->owner->allocated += size;
    return header + 1;
}

void release(void* block) {
    if (block != nullptr) {
        BlockHeader* header = static_cast<BlockHeader*>(block) - 1;
        header->owner->allocated -= header->size;
        std::free(header);
    }
}

bool uses_our_platform() {
    const ENetCallbacks callbacks{allocate, release, std::abort};
    if (enet_initialize_with_callbacks(ENET_VERSION, &callbacks) != 0) {
        return false;
    }
    EnetPort trial{.now_ms = 12345};
    const EnetPort::Scope scope(trial);
    ENetHost* host = enet_host_create(nullptr, 1, 1, 0, 0);
    if (host == nullptr) {
        return false;
    }
    enet_host_flush(host);
    const bool ours = host->socket == kOurSocket && host->serviceTime == trial.now_ms;
    enet_host_destroy(host);
    return ours;
}

}  // namespace

EnetPort::Scope::Scope(EnetPort& port) : outer_(std::exchange(current_port, &port)) {}

EnetPort::Scope::~Scope() {
    current_port = outer_;
}

Result<void> take_over_enet() {
    static const bool taken_over = uses_our_platform();
    if (!taken_over) {
        return failure(
            "ENet ignores Throng's socket layer and would send unencrypted; link against a shared "
            "libenet that was built without -Bsymbolic");
    }
    return {};
}

}  // namespace throng

// These must stay visible to the shared library under LTO and hidden visibility.
#define THRONG_ENET_OVERRIDE extern "C" __attribute__((used, visibility("default")))

THRONG_ENET_OVERRIDE ENetSocket enet_socket_create(ENetSocketType /*type*/) {
    return throng::kOurSocket;
}

THRONG_ENET_OVERRIDE void enet_socket_destroy(ENetSocket /*socket*/) {}

THRONG_ENET_OVERRIDE int enet_socket_set_option(ENetSocket /*socket*/, ENetSocketOption /*option*/,
                                                int /*value*/) {
    return 0;
}

THRONG_ENET_OVERRIDE int enet_socket_send(ENetSocket /*socket*/, const ENetAddress* /*address*/,
                                          const ENetBuffer* buffers, size_t count) {
    std::array<uint8_t, ENET_PROTOCOL_MAXIMUM_MTU> datagram;
    size_t size = 0;
    for (const ENetBuffer& buffer : std::span(buffers, count)) {
        if (buffer.dataLength > datagram.size() - size) {
            return 0;
        }
        std::copy_n(static_cast<const uint8_t*>(buffer.data), buffer.dataLength,
                    datagram.begin() + size);
        size += buffer.dataLength;
    }
    throng::port().transmit(throng::ByteView(datagram).first(size));
    return static_cast<int>(size);
}

/// Reports an error where a socket would be empty. That makes enet_host_service() return before it
/// sends its acknowledgements, which then share a datagram with our answer. It also means that
/// ENet never waits.
THRONG_ENET_OVERRIDE int enet_socket_receive(ENetSocket /*socket*/, ENetAddress* address,
                                             ENetBuffer* buffers, size_t /*count*/) {
    const throng::ByteView datagram = std::exchange(throng::port().incoming, {});
    if (datagram.empty() || datagram.size() > buffers[0].dataLength) {
        return -1;
    }
    *address = {};
    std::memcpy(buffers[0].data, datagram.data(), datagram.size());
    return static_cast<int>(datagram.size());
}

THRONG_ENET_OVERRIDE enet_uint32 enet_time_get() {
    return throng::port().now_ms;
}
