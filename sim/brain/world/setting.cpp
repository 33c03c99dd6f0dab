#include "sim/brain/world/setting.h"

#include <cstring>

#include "shared/text.h"
#include "sim/brain/language/operands.h"

namespace throng::brain {
namespace {

template <typename T>
int append(const std::vector<T>& items, std::vector<int32_t>& table) {
    const size_t first = table.size();
    table.resize(first + items.size() * sizeof(T) / sizeof(int32_t));
    if (!items.empty()) {
        std::memcpy(&table[first], items.data(), items.size() * sizeof(T));
    }
    return static_cast<int>(first);
}

bool is_alike(Type a, Type b) {
    return a == b || (is_tuple(a) && is_tuple(b));
}

/// Some brain must have it, and every brain that has it must agree on its type.
Result<void> check_foreign(const World& world, const Script& script, const Operand& wanted) {
    std::vector<std::string> names;
    bool declared = false;
    for (const Emitter& emitter : world.emitters) {
        const std::vector<Variable>& variables = emitter.script->variables;
        const auto found = emitter.script->find_variable(wanted.name);
        if (found && !is_alike(variables[*found].type, wanted.type)) {
            return script.error_at(
                wanted.place,
                fmt::format("'{}' is a {} in {}, and this needs a {}; make the two alike",
                            wanted.name, name_of(variables[*found].type), emitter.script->source,
                            name_of(wanted.type)));
        }
        declared = declared || found;
        for (size_t index = 0; !declared && index < variables.size(); ++index) {
            names.push_back(variables[index].name);
        }
    }
    return declared ? Result<void>()
                    : script.error_at(
                          wanted.place,
                          fmt::format("no brain of the scene has a variable '{}'; {}", wanted.name,
                                      advice(wanted.name, names, "declare it in one")));
}

}  // namespace

Result<Setting> Setting::of(const World& world, int steps_per_second, std::vector<int32_t>& table) {
    Setting setting{world,
                    steps_per_second,
                    append(world.obstacles, table),
                    append(world.planes, table),
                    append(world.winds, table),
                    append(world.ground.heights, table)};
    std::map<std::string, Type> checked;
    for (const Emitter& emitter : world.emitters) {
        for (const Operand& wanted : emitter.script->foreign) {
            const auto [known, is_new] = checked.emplace(lower_case(wanted.name), wanted.type);
            if (is_new || !is_alike(known->second, wanted.type)) {
                THRONG_TRY(check_foreign(world, *emitter.script, wanted));
                setting.shared[known->first] = setting.shared_width;
                setting.shared_width += is_tuple(wanted.type) ? 3 : 1;
            }
        }
    }
    return setting;
}

}  // namespace throng::brain
