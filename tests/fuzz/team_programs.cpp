// Team programs, which are then checked and planned with, and updates of beliefs.

#include "fuzz/target.h"
#include "proxy/language/parser.h"
#include "proxy/language/warnings.h"
#include "proxy/planning/planner.h"
#include "shared/text.h"

namespace throng::fuzz {
namespace {

bool plan(ByteView input) {
    const auto text = decode_file_text(string_of(input));
    if (!text) {
        return false;
    }
    std::ignore = parse_update(*text, "update");
    const auto program = parse_team_program(*text, "program");
    if (!program) {
        return false;
    }
    THRONG_ASSERT(find_warnings(*program).size() <= kMaxWarnings + 1);
    const Beliefs beliefs = initial_beliefs(*program);
    deliberate(*program, beliefs, deliberate(*program, beliefs, {}));
    return true;
}

}  // namespace

Target team_programs() {
    return {"team-programs", plan, [] { return assets("teams", ".team"); }};
}

}  // namespace throng::fuzz
