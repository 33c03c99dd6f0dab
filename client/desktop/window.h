// The SDL window, with its events and gamepads.
#pragma once

#include "client/desktop/input/input.h"
#include "sim/gpu/gpu.h"

struct SDL_Window;

namespace throng {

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
    void set_full_screen(bool full) const;

    /// ImGui sees the events too.
    const Input& poll();
    /// In pixels. Zero while minimised.
    VkExtent2D size() const;
    /// The pixels to a unit of an interface that is laid out for 1280 by 720, in steps of an
    /// eighth.
    float natural_scale(float factor = 1) const;
    SDL_Window* handle() const { return window_; }

private:
    explicit Window(SDL_Window* window) : window_(window) {}

    SDL_Window* window_;
    Input input_;
};

/// For a user who has no terminal. It needs no Vulkan, and waits until it is closed.
void show_error_box(const std::string& message);

}  // namespace throng
