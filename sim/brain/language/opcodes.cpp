#include "sim/brain/language/opcodes.h"

#include <map>

#include "shared/text.h"

namespace throng::brain {

const Opcodes& all_opcodes() {
    static const Opcodes all = [] {
        Opcodes joined;
        for (const Opcodes& group :
             {variable_opcodes(), stack_opcodes(), world_opcodes(), drawing_opcodes()}) {
            joined.insert(joined.end(), group.begin(), group.end());
        }
        return joined;
    }();
    return all;
}

const Opcode* find_opcode(const std::string& lower_case_name) {
    static const std::map<std::string, const Opcode*> by_name = [] {
        std::map<std::string, const Opcode*> names;
        for (const Opcode& opcode : all_opcodes()) {
            for (const std::string& name : opcode.names) {
                names[lower_case(name)] = &opcode;
            }
        }
        return names;
    }();
    const auto found = by_name.find(lower_case_name);
    return found != by_name.end() ? found->second : nullptr;
}

}  // namespace throng::brain
