// The SDL window, and the keyboard and mouse as the game wants them.
#pragma once

#include <glm/glm.hpp>

#include "sim/arena/arena.h"
#include "sim/gpu/gpu.h"

struct SDL_Window;

namespace throng {

struct Input {
    bool quit = false;
    Vec2 thrust;
    glm::vec2 pointer{0.5F};  ///< From (0, 0) at the top left to (1, 1).
    bool fire = false;
    bool lure = false;
    bool show_players = false;
    float zoom = 0;

    // For the viewer:
    bool dragging = false;
    bool panning = false;
    glm::vec3 arrows{};  ///< Right, up, and Page Up.
    std::string typed;   ///< The keys that went down, in lower case.
};

class Window {
public:
    /// `instead` ends the error: what can be done without a window.
    static Result<std::unique_ptr<Window>> open(std::string_view instead);
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;
    ~Window();

    /// A device that can draw into this window. It must be gone before the window is.
    Result<std::shared_ptr<Gpu>> open_gpu() const;

    void resize(int width, int height) const;
    void fill_the_screen() const;

    Input poll();
    /// In pixels. Zero while minimised.
    VkExtent2D size() const;
    SDL_Window* handle() const { return window_; }

private:
    explicit Window(SDL_Window* window) : window_(window) {}

    SDL_Window* window_;
};

}  // namespace throng
