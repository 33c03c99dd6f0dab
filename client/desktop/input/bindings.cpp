#include "client/desktop/input/bindings.h"

#include <algorithm>

namespace throng {

Bindings::Bindings() {
    for (size_t action = 0; action < kActions.size(); ++action) {
        std::transform(kActions[action].usual.begin(), kActions[action].usual.end(),
                       slots_[action].begin(),
                       [](const char* name) { return Control::named(name).value(); });
    }
}

void Bindings::bind(Action action, size_t slot, Control control) {
    // Nobody fires in a replay.
    const auto may_share = [](Action a, Action b) {
        return a == Action::Pause && (b == Action::Fire || b == Action::Lure);
    };
    for (size_t index = 0; index < slots_.size(); ++index) {
        const auto other = static_cast<Action>(index);
        if (!may_share(action, other) && !may_share(other, action)) {
            std::replace(slots_[index].begin(), slots_[index].end(), control, Control());
        }
    }
    of(action).at(slot) = control;
}

std::string Bindings::label(Action action) const {
    for (const Control& control : of(action)) {
        if (control != Control()) {
            return control.label();
        }
    }
    return "(not bound)";
}

float Bindings::strength(Action action, const Input& input) const {
    float most = 0;
    for (const Control& control : of(action)) {
        most = std::max(most, input.strength(control));
    }
    return most;
}

bool Bindings::was_pressed(Action action, const Input& input) const {
    return std::any_of(of(action).begin(), of(action).end(),
                       [&](const Control& control) { return input.was_pressed(control); });
}

Vec2 Bindings::direction(Action up, const Input& input) const {
    const auto part = [&](int after_up) {
        return strength(static_cast<Action>(static_cast<int>(up) + after_up), input);
    };
    const Vec2 sum{part(3) - part(2), part(0) - part(1)};
    return sum.length() > 1 ? sum.direction() : sum;
}

}  // namespace throng
