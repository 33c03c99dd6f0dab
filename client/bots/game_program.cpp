#include "client/bots/game_program.h"

#include "client/bots/tactics.h"
#include "proxy/language/parser.h"
#include "proxy/language/warnings.h"
#include "proxy/squad/squad.h"
#include "shared/files.h"
#include "shared/log.h"
#include "shared/text.h"

namespace throng {

std::string built_in_team_program() {
    return
#include "capture-the-flag.team.inc"
        ;
}

std::string fixed_roles_team_program() {
    return
#include "fixed-roles.team.inc"
        ;
}

Result<std::string> load_game_program(const std::filesystem::path& path) {
    auto text = read_text_file(path, kMaxProgramBytes);
    THRONG_TRY(text);
    if (text->size() > Squad::kMaxProgramBytes) {
        return bad_input("{} is larger than the limit of {} bytes for a match", path.string(),
                         Squad::kMaxProgramBytes);
    }
    const auto program = parse_team_program(*text, path.string());
    THRONG_TRY(program);
    for (const std::string& warning : find_warnings(*program)) {
        log::warning("{}", warning);
    }
    for (const auto& [name, role] : program->roles) {
        if (!duty_of(name)) {
            log::warning(
                "{}:{}: bots do not know the role '{}', and will play as they think best; {}",
                path.string(), role.place.line, name, suggest(name, known_roles()));
        }
    }
    if (!team_of(program->beliefs).loads.contains(kAnyone)) {
        log::warning("{}: no capability has 'rapId: {};', so tanks may be left without roles",
                     path.string(), kAnyone);
    }
    return text;
}

}  // namespace throng
