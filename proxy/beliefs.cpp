#include "proxy/beliefs.h"

#include <algorithm>

namespace throng {

bool IgnoringCase::operator()(std::string_view a, std::string_view b) const {
    const auto lower = [](char letter) {
        return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
    };
    return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end(),
                                        [&](char x, char y) { return lower(x) < lower(y); });
}

bool same_name(std::string_view a, std::string_view b) {
    return !IgnoringCase()(a, b) && !IgnoringCase()(b, a);
}

const Value* attribute_of(const Belief& belief, std::string_view attribute) {
    const auto found = belief.find(attribute);
    return found != belief.end() ? &found->second : nullptr;
}

const Value* Beliefs::find(const AttributeName& name) const {
    const auto belief = all.find(name.belief);
    return belief != all.end() ? attribute_of(belief->second, name.attribute) : nullptr;
}

AttributeName Beliefs::spelling_of(const AttributeName& name) const {
    const auto belief = all.find(name.belief);
    if (belief == all.end()) {
        return name;
    }
    const auto attribute = belief->second.find(name.attribute);
    return {belief->first, attribute != belief->second.end() ? attribute->first : name.attribute};
}

bool has_type(const Belief& belief, std::string_view type) {
    const auto* word = single<std::string>(attribute_of(belief, "type"));
    return word != nullptr && same_name(*word, type);
}

}  // namespace throng
