// What a team believes: named beliefs, each with any attributes. Names ignore letter case and keep
// their first spelling.
#pragma once

#include <map>
#include <string>
#include <variant>
#include <vector>

namespace throng {

struct IgnoringCase {
    using is_transparent = void;

    bool operator()(std::string_view a, std::string_view b) const;
};

bool same_name(std::string_view a, std::string_view b);

template <typename T>
using ByName = std::map<std::string, T, IgnoringCase>;

using Atom = std::variant<bool, double, std::string>;

/// One atom, or a list of several. Never empty.
using Value = std::vector<Atom>;

/// Null unless `value` is there and is a single T.
template <typename T>
const T* single(const Value* value) {
    return value != nullptr && value->size() == 1 ? std::get_if<T>(&value->front()) : nullptr;
}

using Belief = ByName<Value>;

/// Null if there is no such attribute.
const Value* attribute_of(const Belief& belief, std::string_view attribute);

struct AttributeName {
    std::string belief;
    std::string attribute;

    std::string dotted() const { return belief + "." + attribute; }
};

struct BeliefUpdate {
    AttributeName name;
    Value value;
};

struct Beliefs {
    ByName<Belief> all;

    const Value* find(const AttributeName& name) const;
    /// As the beliefs spell it, as far as they have it.
    AttributeName spelling_of(const AttributeName& name) const;
    void set(const AttributeName& name, Value value) {
        all[name.belief][name.attribute] = std::move(value);
    }

    friend bool operator==(const Beliefs&, const Beliefs&) = default;
};

/// Whether a belief's `type` attribute is that word.
bool has_type(const Belief& belief, std::string_view type);

}  // namespace throng
