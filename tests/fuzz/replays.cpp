// Replays, as whole files or as the records inside: their recorder can sign whatever it likes.

#include "client/replay/verifier.h"
#include "fuzz/target.h"
#include "tools/harness/run.h"

namespace throng::fuzz {
namespace {

/// As short as a match can be, to keep each input quick.
const Bytes& recorded() {
    static const Bytes replay = [] {
        Scenario scenario = Scenario::calm(2);
        scenario.match_seconds = 1;
        scenario.crowd_agents = 4;
        scenario.records_replay = true;
        return Run(scenario, 1).finish().replay;
    }();
    return replay;
}

bool verify(ByteView input) {
    static const Certificate recorder = ReplayFile::open(recorded())->recorder;
    const auto file = string_of(input).starts_with("THRR")
                          ? ReplayFile::open(input)
                          : ReplayFile{recorder, {input.begin(), input.end()}};
    return file && verify_replay(*file, {});
}

}  // namespace

Target replays() {
    return {"replays", verify, [] {
                return std::vector{recorded(), ReplayFile::open(recorded())->records};
            }};
}

}  // namespace throng::fuzz
