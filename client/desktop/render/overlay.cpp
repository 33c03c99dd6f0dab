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

void add_fonts(const std::vector<float>& sizes) {
    // Latin, Greek and Cyrillic, for players' names.
    static constexpr std::array<ImWchar, 5> kLetters{0x20, 0x24f, 0x370, 0x4ff, 0};
    std::error_code ignored;
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    for (const float size : sizes) {
        ImFontConfig config;
        config.SizePixels = size;
        if (std::filesystem::is_regular_file(THRONG_FONT, ignored)) {
            atlas.AddFontFromFileTTF(THRONG_FONT, size, &config, kLetters.data());
        } else {
            atlas.AddFontDefault(&config);
        }
    }
}

}  // namespace

Result<std::unique_ptr<Overlay>> Overlay::create(const PipelineTarget& target, SDL_Window* window,
                                                 const std::vector<float>& font_sizes) {
    std::unique_ptr<Overlay> overlay(new Overlay());
    Gpu& gpu = *(overlay->gpu_ = target.gpu);
    const VkDescriptorPoolSize font_texture{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1};
    THRONG_TRY(gpu.create(overlay->pool_, vkCreateDescriptorPool, vkDestroyDescriptorPool,
                          {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                           .maxSets = 1,
                           .poolSizeCount = 1,
                           .pPoolSizes = &font_texture}));
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    add_fonts(font_sizes);
    ImGui_ImplSDL2_InitForVulkan(window);
    // ImGui submits nothing itself, so it never uses the queue that it insists on.
    ImGui_ImplVulkan_InitInfo info{.Instance = gpu.instance(),
                                   .PhysicalDevice = gpu.physical_device(),
                                   .Device = gpu.device(),
                                   .QueueFamily = gpu.queue_family(),
                                   .Queue = gpu.with_queue([](VkQueue queue) { return queue; }),
                                   .DescriptorPool = overlay->pool_,
                                   .MinImageCount = kBufferSets,
                                   .ImageCount = kBufferSets};
    ImGui_ImplVulkan_Init(&info, target.pass);
    overlay->started_ = true;
    THRONG_TRY(GpuCommands::run_once(target.gpu, ImGui_ImplVulkan_CreateFontsTexture));
    ImGui_ImplVulkan_DestroyFontUploadObjects();
    return overlay;
}

Overlay::~Overlay() {
    if (started_) {
        ImGui_ImplVulkan_Shutdown();
        ImGui_ImplSDL2_Shutdown();
        ImGui::DestroyContext();
    }
}

void Overlay::record(VkCommandBuffer commands, const std::function<void()>& draw) {
    ImGui_ImplVulkan_NewFrame();
    ImGui_ImplSDL2_NewFrame();
    ImGui::NewFrame();
    draw();
    ImGui::Render();
    ImGui_ImplVulkan_RenderDrawData(ImGui::GetDrawData(), commands);
}

}  // namespace throng
