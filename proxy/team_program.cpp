#include "proxy/team_program.h"

#include <algorithm>
#include <span>

namespace throng {
namespace {

bool same_atom(const Atom& a, const Atom& b) {
    const auto* first = std::get_if<std::string>(&a);
    const auto* second = std::get_if<std::string>(&b);
    return first != nullptr && second != nullptr ? same_name(*first, *second) : a == b;
}

bool compare_values(std::span<const Atom> a, Comparison::Operator compare,
                    std::span<const Atom> b) {
    using enum Comparison::Operator;
    if (compare == Equal || compare == NotEqual) {
        return std::equal(a.begin(), a.end(), b.begin(), b.end(), same_atom) == (compare == Equal);
    }
    const auto* x = a.size() == 1 ? std::get_if<double>(a.data()) : nullptr;
    const auto* y = b.size() == 1 ? std::get_if<double>(b.data()) : nullptr;
    if (x == nullptr || y == nullptr) {
        return false;
    }
    if (*x == *y) {
        return compare == LessOrEqual || compare == GreaterOrEqual;
    }
    return (*x < *y) == (compare == Less || compare == LessOrEqual);
}

}  // namespace

bool Comparison::holds(const Beliefs& beliefs) const {
    const Value* first = beliefs.find(left);
    if (const auto* literal = std::get_if<Atom>(&right)) {
        return first != nullptr && compare_values(*first, compare, {literal, 1});
    }
    const Value* second = beliefs.find(std::get<AttributeName>(right));
    return first != nullptr && second != nullptr && compare_values(*first, compare, *second);
}

bool Condition::holds(const Beliefs& beliefs) const {
    const auto part_holds = [&](const Condition& part) { return part.holds(beliefs); };
    if (kind == Kind::Comparison) {
        return comparison.holds(beliefs);
    }
    return kind == Kind::All ? std::all_of(parts.begin(), parts.end(), part_holds)
                             : std::any_of(parts.begin(), parts.end(), part_holds);
}

}  // namespace throng
