#include "client/desktop/render/mirror.h"

#include <algorithm>

namespace throng {

Result<void> Mirror::show(const std::shared_ptr<Gpu>& gpu, const Numbers& numbers) {
    if (numbers.owner && numbers.owner != shown_.owner) {
        const size_t size = numbers.on_host.size();
        if (!copy_ || copy_->size() < size) {
            // What has grown once will grow again.
            auto made = GpuBuffer::create(
                gpu, copy_ ? size + size / 4 : size,
                VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT,
                Memory::Shared);
            THRONG_TRY(made);
            copy_ = std::move(*made);
        }
        std::copy(numbers.on_host.begin(), numbers.on_host.end(), copy_->mapped<std::byte>());
    }
    shown_ = numbers;
    return {};
}

}  // namespace throng
