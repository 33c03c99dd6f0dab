// What the invariant checkers have found in one run.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace throng {

struct Violation {
    std::string invariant;
    std::string detail;
};

class Violations {
public:
    /// Keeps the first of each invariant; what follows is usually its consequence.
    void add(const std::string& invariant, std::string detail) {
        if (!has(invariant)) {
            list_.push_back({invariant, std::move(detail)});
        }
    }

    bool has(const std::string& invariant) const {
        return std::any_of(list_.begin(), list_.end(),
                           [&](const Violation& found) { return found.invariant == invariant; });
    }

    const std::vector<Violation>& list() const { return list_; }

private:
    std::vector<Violation> list_;
};

}  // namespace throng
