#include "support/screen.h"

#include <fstream>

#include "shared/text.h"

namespace throng {

XScreen::XScreen()
    : server_({"Xvfb", "-displayfd", "1", "-screen", "0", fmt::format("{}x{}x24", kWidth, kHeight),
               "-noreset", "-nolisten", "tcp"}) {
    for (int wait = 0; wait < 3000 && !server_.out().ends_with('\n') && server_.wait(10ms) < 0;) {
        ++wait;
    }
    EXPECT_TRUE(server_.out().ends_with('\n')) << server_.err();
    environment = {"DISPLAY=:" + std::string(trim(server_.out())), "WAYLAND_DISPLAY",
                   "THRONG_VULKAN_VALIDATION=1", "SDL_AUDIODRIVER=dummy", "LC_ALL=C.UTF-8"};
}

void XScreen::xdotool(const Arguments& arguments) const {
    EXPECT_EQ(Child(Arguments{"xdotool"} + arguments, environment).wait(), 0);
}

std::string XScreen::dump() const {
    Child xwd({"xwd", "-root", "-silent"}, environment);
    EXPECT_EQ(xwd.wait(), 0);
    return xwd.out();
}

int XScreen::count_pixels(const std::function<bool(int, int, int)>& wanted) const {
    const std::string image = dump();
    int count = 0;
    for (size_t at = image.size() - size_t{4} * kWidth * kHeight; at < image.size(); at += 4) {
        count += wanted(image[at + 2] & 0xff, image[at + 1] & 0xff, image[at] & 0xff) ? 1 : 0;
    }
    return count;
}

void XScreen::keep_picture(const std::string& name) const {
    if (const char* folder = std::getenv("THRONG_SCREENSHOTS")) {
        xdotool({"sleep", "0.4"});
        std::ofstream(std::filesystem::path(folder) / (name + ".xwd")) << dump();
    }
}

GameWindow::GameWindow(const XScreen& screen, const Arguments& arguments,
                       const Arguments& environment)
    : process(Arguments{program("throng")} + arguments + Arguments{"--log-level", "debug"},
              screen.environment + environment),
      screen_(screen) {
    screen.xdotool({"mousemove", "640", "200"});
}

std::string GameWindow::on_screen() const {
    const std::string mark = "on screen: ";
    const std::string log = process.err();
    const size_t end = log.rfind('\n');
    const size_t start = log.rfind(mark, end);
    return start == std::string::npos || end == std::string::npos
               ? ""
               : log.substr(start + mark.size(), log.find('\n', start) - start - mark.size()) + " ";
}

testing::AssertionResult GameWindow::eventually(const std::function<bool()>& seen) {
    const auto deadline = std::chrono::steady_clock::now() + 60s;
    while (!seen()) {
        if (process.wait(20ms) >= 0 || std::chrono::steady_clock::now() > deadline) {
            screen_.keep_picture("failure");
            const std::string log = process.err();
            return testing::AssertionFailure()
                   << log.substr(log.size() - std::min<size_t>(log.size(), 3000));
        }
    }
    return testing::AssertionSuccess();
}

testing::AssertionResult GameWindow::shows(const std::string& name, const std::string& control) {
    return eventually([&] {
        const std::string now = on_screen();
        return now.starts_with(name + " ") &&
               (control.empty() || now.find("|" + control + " @") != std::string::npos);
    });
}

testing::AssertionResult GameWindow::click(const std::string& control, int across) {
    // A panel takes a frame or two to find its size.
    std::string place;
    const auto found = eventually([&] {
        const auto look = [&] {
            const std::string now = on_screen();
            const size_t at = now.find(control + " @");
            return at == std::string::npos
                       ? ""
                       : now.substr(at + control.size() + 2,
                                    now.find('|', at) - at - control.size() - 2);
        };
        place = look();
        return !place.empty() && process.wait(150ms) < 0 && look() == place;
    });
    if (found) {
        int x = 0;
        int y = 0;
        std::istringstream(place) >> x >> y;
        screen_.xdotool({"mousemove", std::to_string(x + across), std::to_string(y), "click",
                         "--delay", "0", "1"});
    }
    return found;
}

testing::AssertionResult GameWindow::fill(const std::string& field, const std::string& text) {
    const auto clicked = click(field);
    if (clicked) {
        screen_.xdotool(
            {"key", "End", "shift+Home", "type", "--delay", "30", std::string(trim(text))});
        if (text.ends_with('\n')) {
            screen_.xdotool({"key", "Return"});
        }
    }
    return clicked;
}

testing::AssertionResult GameWindow::quits() {
    if (!on_screen().starts_with("title ")) {
        screen_.xdotool({"key", "Escape"});
    }
    if (auto clicked = click("Quit"); !clicked) {
        return clicked;
    }
    if (process.wait() != 0 || contains(process.err(), "validation")) {
        return testing::AssertionFailure() << process.err();
    }
    return testing::AssertionSuccess();
}

}  // namespace throng
