#include "client/desktop/window.h"

#include <SDL.h>
#include <SDL_vulkan.h>
#include <imgui.h>

#include <backends/imgui_impl_sdl.h>

#include <algorithm>

namespace throng {
namespace {

void pass_to_interface(const SDL_Event& event) {
    ImGui_ImplSDL2_ProcessEvent(&event);
    // ImGui asks SDL for the modifiers, which after a slow frame may have been released already.
    if (event.type == SDL_KEYDOWN || event.type == SDL_KEYUP) {
        ImGui::GetIO().KeyShift = (event.key.keysym.mod & KMOD_SHIFT) != 0;
        ImGui::GetIO().KeyCtrl = (event.key.keysym.mod & KMOD_CTRL) != 0;
    }
}

}  // namespace

Result<std::unique_ptr<Window>> Window::open(std::string_view instead) {
    if (SDL_Init(SDL_INIT_VIDEO) != 0) {
        return failure("there is no display ({}); {}", SDL_GetError(), instead);
    }
    // Without a display, SDL falls back on a driver that draws nowhere.
    const std::string_view driver = SDL_GetCurrentVideoDriver();
    if (driver == "offscreen" || driver == "dummy") {
        SDL_Quit();
        return failure("there is no display; {}", instead);
    }
    SDL_Window* window =
        SDL_CreateWindow("Throng", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, 1280, 720,
                         SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (window == nullptr) {
        const Error error = failure(
            "the window needs a Vulkan driver, such as Debian's mesa-vulkan-drivers ({}); {}",
            SDL_GetError(), instead);
        SDL_Quit();
        return error;
    }
    SDL_SetWindowMinimumSize(window, 500, 300);
    SDL_InitSubSystem(SDL_INIT_GAMECONTROLLER);  // The keyboard does without.
    return std::unique_ptr<Window>(new Window(window));
}

Window::~Window() {
    SDL_DestroyWindow(window_);
    SDL_Quit();
}

Result<std::shared_ptr<Gpu>> Window::open_gpu() const {
    return Gpu::open({
        .instance_extensions = enumerate<const char*>([this](uint32_t* count, const char** names) {
            SDL_Vulkan_GetInstanceExtensions(window_, count, names);
        }),
        .make_surface = [this](VkInstance instance) -> Result<VkSurfaceKHR> {
            VkSurfaceKHR surface = VK_NULL_HANDLE;
            if (SDL_Vulkan_CreateSurface(window_, instance, &surface) != SDL_TRUE) {
                return failure("Vulkan cannot draw into the window: {}", SDL_GetError());
            }
            return surface;
        },
    });
}

void Window::resize(int width, int height) const {
    SDL_SetWindowSize(window_, width, height);
}

void Window::set_full_screen(bool full) const {
    SDL_SetWindowFullscreen(window_, full ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
}

const Input& Window::poll() {
    input_.begin_frame();
    glm::ivec2 extent;
    SDL_GetWindowSize(window_, &extent.x, &extent.y);
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
        if (event.type == SDL_CONTROLLERDEVICEADDED) {
            SDL_GameControllerOpen(event.cdevice.which);  // SDL_Quit() closes it.
        }
        pass_to_interface(event);
        if (!input_.take(event, glm::max(extent, 1))) {
            break;
        }
    }
    return input_;
}

float Window::natural_scale(float factor) const {
    const glm::vec2 pixels(size().width, size().height);
    // Whatever the factor, there is room for the widest screen.
    const float scale = std::min({factor * pixels.y / 720, pixels.y / 600, pixels.x / 1000});
    return std::clamp(std::floor(8 * scale) / 8, 0.5F, 4.0F);
}

VkExtent2D Window::size() const {
    int width = 0;
    int height = 0;
    if ((SDL_GetWindowFlags(window_) & SDL_WINDOW_MINIMIZED) == 0) {
        SDL_Vulkan_GetDrawableSize(window_, &width, &height);
    }
    return {static_cast<uint32_t>(width), static_cast<uint32_t>(height)};
}

void show_error_box(const std::string& message) {
    SDL_ShowSimpleMessageBox(SDL_MESSAGEBOX_ERROR, "Throng cannot go on", message.c_str(), nullptr);
}

}  // namespace throng
