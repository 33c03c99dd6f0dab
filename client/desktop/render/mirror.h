// Keeps data that may live on either processor where a shader can read it.
#pragma once

#include "sim/gpu/gpu_buffer.h"

namespace throng {

/// Either a buffer, or bytes that never change.
struct Numbers {
    template <typename T>
    static Numbers of(const std::shared_ptr<const std::vector<T>>& values) {
        return values ? Numbers{nullptr, values, std::as_bytes(std::span(*values))} : Numbers();
    }

    std::shared_ptr<const GpuBuffer> on_device;
    std::shared_ptr<const void> owner;
    std::span<const std::byte> on_host;
};

class Mirror {
public:
    /// The previous frame must be over. Copies only what it has not seen before.
    Result<void> show(const std::shared_ptr<Gpu>& gpu, const Numbers& numbers);
    /// Null while it shows nothing.
    const GpuBuffer* buffer() const {
        return shown_.on_device ? shown_.on_device.get() : shown_.owner ? copy_.get() : nullptr;
    }

private:
    Numbers shown_;
    std::unique_ptr<GpuBuffer> copy_;
};

}  // namespace throng
