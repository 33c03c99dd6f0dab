// A hawk crosses a flock of 20,000. Every machine prints the same numbers.

#include <throng/crowd.h>

#include <iostream>

int main() {
    const auto opened = throng::crowd::Crowd::open("flock2d", {.agents = 20000, .threads = 2});
    if (!opened) {
        std::cerr << opened.error().message << '\n';
        return 1;
    }
    throng::crowd::Crowd& flock = **opened;
    throng::crowd::Stimulus hawk{.radius = 12, .pull = -60, .contact = 3};
    hawk.position[1] = flock.world_size()[1] / 2;
    uint32_t close_calls = 0;
    while (hawk.position[0] < flock.world_size()[0]) {
        if (!flock.step({&hawk, 1})) {
            return 1;
        }
        close_calls += flock.contacts()[0];
        hawk.position[0] += 0.5F;
    }
    std::vector<throng::crowd::Agent> birds;  // What a game would draw.
    if (!flock.read(birds)) {
        return 1;
    }
    std::cout << birds.size() << " birds, " << close_calls << " close calls in " << flock.steps()
              << " steps, hash " << std::hex << *flock.hash() << '\n';
}
