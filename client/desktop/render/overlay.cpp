#include "client/desktop/render/overlay.h"

#include <imgui.h>

#include <backends/imgui_impl_sdl.h>
#include <backends/imgui_impl_vulkan.h>

#include <array>
#include <filesystem>

#include "sim/gpu/gpu_commands.h"

namespace throng {
namespace {

/// ImGui keeps this many sets of buffers. We have one frame under way at a time, but it wants two.
constexpr uint32_t kBufferSets = 2;

/// Larger fonts show no name and no chat, and would fill the texture.
constexpr float kLargestWithAllLetters = 40;

void add_fonts(const std::vector<float>& sizes, float scale) {
    // Latin, Greek, Cyrillic and punctuation.
    static constexpr std::array<ImWchar, 7> kLetters{0x20, 0x24f, 0x370, 0x4ff, 0x2010, 0x2026, 0};
    static constexpr std::array<ImWchar, 3> kAscii{0x20, 0x7e, 0};
    std::error_code ignored;
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    atlas.Clear();
    for (const float size : sizes) {
        ImFontConfig config;
        config.SizePixels = size * scale;
        config.OversampleH = config.SizePixels < 30 ? 2 : 1;
        if (std::filesystem::is_regular_file(THRONG_FONT, ignored)) {
            atlas.AddFontFromFileTTF(
                THRONG_FONT, config.SizePixels, &config,
                size > kLargestWithAllLetters ? kAscii.data() : kLetters.data());
        } else {
            atlas.AddFontDefault(&config);
        }
    }
    ImGui::GetIO().FontGlobalScale = 1 / scale;
}

}  // namespace

Result<std::unique_ptr<Overlay>> Overlay::create(const PipelineTarget& target, SDL_Window* window,
                                                 const std::vector<float>& font_sizes) {
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui_ImplSDL2_InitForVulkan(window);
    return std::unique_ptr<Overlay>(new Overlay(target, font_sizes));
}

Overlay::~Overlay() {
    stop_device();
    ImGui_ImplSDL2_Shutdown();
    ImGui::DestroyContext();
}

Result<void> Overlay::start_device_at(float scale) {
    stop_device();
    Gpu& gpu = *target_.gpu;
    const VkDescriptorPoolSize font_texture{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1};
    THRONG_TRY(gpu.create(pool_, vkCreateDescriptorPool, vkDestroyDescriptorPool,
                          {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                           .maxSets = 1,
                           .poolSizeCount = 1,
                           .pPoolSizes = &font_texture}));
    add_fonts(font_sizes_, scale);
    // ImGui submits nothing itself, so it never uses the queue that it insists on.
    ImGui_ImplVulkan_InitInfo info{.Instance = gpu.instance(),
                                   .PhysicalDevice = gpu.physical_device(),
                                   .Device = gpu.device(),
                                   .QueueFamily = gpu.queue_family(),
                                   .Queue = gpu.with_queue([](VkQueue queue) { return queue; }),
                                   .DescriptorPool = pool_,
                                   .MinImageCount = kBufferSets,
                                   .ImageCount = kBufferSets};
    ImGui_ImplVulkan_Init(&info, target_.pass);
    scale_ = scale;
    THRONG_TRY(GpuCommands::run_once(target_.gpu, ImGui_ImplVulkan_CreateFontsTexture));
    ImGui_ImplVulkan_DestroyFontUploadObjects();
    return {};
}

void Overlay::stop_device() {
    if (std::exchange(scale_, 0) != 0) {
        ImGui_ImplVulkan_Shutdown();
    }
}

Result<void> Overlay::prepare(VkExtent2D size, const OverlayFrame& frame) {
    if (frame.scale != scale_) {
        THRONG_TRY(start_device_at(frame.scale));
    }
    ImGui_ImplVulkan_NewFrame();
    ImGui_ImplSDL2_NewFrame();
    ImGuiIO& io = ImGui::GetIO();
    io.DisplaySize = {static_cast<float>(size.width) / scale_,
                      static_cast<float>(size.height) / scale_};
    io.DisplayFramebufferScale = {scale_, scale_};
    // SDL's own state may be ahead of the events that this frame has taken.
    io.MousePos = {frame.pointer.x * io.DisplaySize.x, frame.pointer.y * io.DisplaySize.y};
    io.MouseDown[0] = frame.pressing;
    ImGui::NewFrame();
    frame.draw();
    ImGui::Render();
    return {};
}

void Overlay::record(VkCommandBuffer commands) {
    ImGui_ImplVulkan_RenderDrawData(ImGui::GetDrawData(), commands);
}

}  // namespace throng
