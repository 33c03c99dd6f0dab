#include "client/desktop/render/frame_grab.h"

#include <tiffio.h>

#include "sim/gpu/gpu_commands.h"

namespace throng {

Result<FrameGrab> FrameGrab::of(const std::shared_ptr<Gpu>& gpu, const Swapchain::Image& image) {
    if (image.readable == VK_NULL_HANDLE ||
        (image.format != VK_FORMAT_B8G8R8A8_UNORM && image.format != VK_FORMAT_R8G8B8A8_UNORM)) {
        return failure("this display does not let its frames be read");
    }
    auto pixels = GpuBuffer::create(gpu, size_t{4} * image.size.width * image.size.height,
                                    VK_BUFFER_USAGE_TRANSFER_DST_BIT, Memory::Shared);
    THRONG_TRY(pixels);
    return FrameGrab(image, std::move(*pixels));
}

void FrameGrab::record(VkCommandBuffer commands) const {
    const auto change_layout = [&](VkImageLayout from, VkImageLayout to) {
        const VkImageMemoryBarrier barrier{
            .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
            .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
            .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT,
            .oldLayout = from,
            .newLayout = to,
            .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
            .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
            .image = image_.readable,
            .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
        vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                             VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, nullptr, 0, nullptr, 1,
                             &barrier);
    };
    const VkBufferImageCopy whole{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                  .imageExtent = {image_.size.width, image_.size.height, 1}};
    change_layout(VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    vkCmdCopyImageToBuffer(commands, image_.readable, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                           pixels_->handle(), 1, &whole);
    change_layout(VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    wait_for_all_before(commands);
}

Result<void> FrameGrab::save_as_tiff(const std::filesystem::path& path) const {
    std::error_code ignored;
    std::filesystem::create_directories(path.parent_path(), ignored);
    const std::unique_ptr<TIFF, void (*)(TIFF*)> file(TIFFOpen(path.c_str(), "w"), TIFFClose);
    bool good = file != nullptr;
    for (const auto& [tag, value] :
         {std::pair<uint32_t, uint32_t>(TIFFTAG_IMAGEWIDTH, image_.size.width),
          {TIFFTAG_IMAGELENGTH, image_.size.height},
          {TIFFTAG_SAMPLESPERPIXEL, 3},
          {TIFFTAG_BITSPERSAMPLE, 8},
          {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB},
          {TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG},
          {TIFFTAG_COMPRESSION, COMPRESSION_LZW}}) {
        good = good && TIFFSetField(file.get(), tag, value) != 0;
    }
    const bool reversed = image_.format == VK_FORMAT_B8G8R8A8_UNORM;
    const auto* pixel = pixels_->mapped<uint8_t>();
    std::vector<uint8_t> row;
    for (uint32_t y = 0; y < image_.size.height && good; ++y) {
        row.clear();
        for (uint32_t x = 0; x < image_.size.width; ++x, pixel += 4) {
            row.insert(row.end(), {pixel[reversed ? 2 : 0], pixel[1], pixel[reversed ? 0 : 2]});
        }
        good = TIFFWriteScanline(file.get(), row.data(), y, 0) > 0;
    }
    return good && TIFFFlush(file.get()) != 0 ? Result<void>()
                                              : failure("cannot write {}", path.string());
}

}  // namespace throng
