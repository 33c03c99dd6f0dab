#include "client/desktop/window.h"

#include <SDL.h>
#include <SDL_vulkan.h>

namespace throng {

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

void Window::fill_the_screen() const {
    SDL_SetWindowFullscreen(window_, SDL_WINDOW_FULLSCREEN_DESKTOP);
}

Input Window::poll() {
    Input input;
    // Presses are taken from the events too, since a whole click can fall within one slow frame.
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
        const SDL_Scancode key =
            event.type == SDL_KEYDOWN ? event.key.keysym.scancode : SDL_SCANCODE_UNKNOWN;
        const int button = event.type == SDL_MOUSEBUTTONDOWN ? event.button.button : 0;
        input.quit = input.quit || event.type == SDL_QUIT || key == SDL_SCANCODE_ESCAPE;
        input.fire = input.fire || button == SDL_BUTTON_LEFT || key == SDL_SCANCODE_SPACE;
        input.lure = input.lure || button == SDL_BUTTON_RIGHT || key == SDL_SCANCODE_E;
        const SDL_Keycode symbol =
            key != SDL_SCANCODE_UNKNOWN && event.key.repeat == 0 ? event.key.keysym.sym : 0;
        input.typed.append(symbol >= ' ' && symbol <= '~' ? 1 : 0, static_cast<char>(symbol));
        input.zoom += event.type == SDL_MOUSEWHEEL ? static_cast<float>(event.wheel.y) : 0;
    }
    const Uint8* keys = SDL_GetKeyboardState(nullptr);
    const auto either = [keys](SDL_Scancode letter, SDL_Scancode arrow) {
        return static_cast<float>(keys[letter] | keys[arrow]);
    };
    input.thrust = {
        either(SDL_SCANCODE_D, SDL_SCANCODE_RIGHT) - either(SDL_SCANCODE_A, SDL_SCANCODE_LEFT),
        either(SDL_SCANCODE_W, SDL_SCANCODE_UP) - either(SDL_SCANCODE_S, SDL_SCANCODE_DOWN)};
    input.arrows = {keys[SDL_SCANCODE_RIGHT] - keys[SDL_SCANCODE_LEFT],
                    keys[SDL_SCANCODE_UP] - keys[SDL_SCANCODE_DOWN],
                    keys[SDL_SCANCODE_PAGEUP] - keys[SDL_SCANCODE_PAGEDOWN]};
    input.show_players = keys[SDL_SCANCODE_TAB] != 0;

    glm::ivec2 pointer;
    glm::ivec2 extent;
    const Uint32 buttons = SDL_GetMouseState(&pointer.x, &pointer.y);
    SDL_GetWindowSize(window_, &extent.x, &extent.y);
    input.pointer = glm::vec2(pointer) / glm::vec2(glm::max(extent, 1));
    input.dragging = (buttons & SDL_BUTTON_LMASK) != 0;
    input.panning = (buttons & SDL_BUTTON_RMASK) != 0;
    input.fire = input.fire || input.dragging || keys[SDL_SCANCODE_SPACE] != 0;
    return input;
}

VkExtent2D Window::size() const {
    int width = 0;
    int height = 0;
    if ((SDL_GetWindowFlags(window_) & SDL_WINDOW_MINIMIZED) == 0) {
        SDL_Vulkan_GetDrawableSize(window_, &width, &height);
    }
    return {static_cast<uint32_t>(width), static_cast<uint32_t>(height)};
}

}  // namespace throng
