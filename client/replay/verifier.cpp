#include "client/replay/verifier.h"

#include "client/fair_play/tracks.h"
#include "client/match/course.h"
#include "client/match/crowd_runner.h"
#include "protocol/group/log_rules.h"
#include "protocol/schema/lobby.pb.h"
#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"
#include "shared/text.h"

namespace throng {
namespace {

struct Record {
    ReplayRecord kind;
    ByteView content;
};

Record next_record(ByteReader& reader) {
    const auto kind = reader.number<ReplayRecord>();
    return {kind, reader.take(reader.number<size_t>(3))};
}

Result<MatchSettings> read_opening(ByteReader& reader, const Certificate& recorder,
                                   PublicKey& master_key) {
    Record record = next_record(reader);
    ByteView scene;
    if (record.kind == ReplayRecord::Scene) {
        scene = std::exchange(record, next_record(reader)).content;
    }
    const auto decree = Decree::open(record.content, recorder.issuer);
    const auto message = decree ? parse<wire::MatchSettings>(decree->settings) : std::nullopt;
    auto settings = message ? read_settings(*message) : std::nullopt;
    if (!settings || decree->match != recorder.match) {
        return failure("it lacks the server's signature of the match's settings");
    }
    const std::optional<Certificate>& server = decree->server;
    if (!server || server->role != Certificate::Role::Server ||
        server->signing_key != recorder.issuer ||
        server->check(server->issuer, WallTime::min()) != Certificate::Verdict::Valid) {
        return failure("it lacks a master's certificate for its server");
    }
    master_key = server->issuer;
    if (message->has_scene()) {
        if (message->scene().hash() != string_of(digest_of({scene}))) {
            return failure("its scene is not the one that the server named");
        }
        settings->scene = std::make_shared<const Bytes>(scene.begin(), scene.end());
    }
    return *settings;
}

class Rerun {
public:
    Rerun(const Certificate& recorder, const MatchSettings& settings, const ReplayOptions& options,
          std::unique_ptr<Crowd> crowd)
        : chain_(recorder.match),
          notary_(recorder.issuer, recorder.match),
          course_(settings),
          lookout_(options.detector,
                   [this](const Accusation&) { findings_.tanks[watched_].suspect = true; }),
          crowd_(std::move(crowd)) {}

    Result<void> take(const Record& record);
    Result<ReplayFindings> finish();

private:
    Result<void> take_entry(ByteReader reader);
    Result<void> take_sample(const event::Sample& sample);
    void take_movement(ByteReader reader);

    LogChain chain_;
    Notary notary_;
    Course course_;
    Tracks tracks_;
    Lookout lookout_;
    Seat watched_{};
    Duration arrival_{};
    std::unique_ptr<Crowd> crowd_;
    std::map<uint32_t, uint64_t> own_hashes_;
    std::map<uint32_t, std::map<PeerId, uint64_t>> logged_hashes_;
    ReplayFindings findings_;
};

Result<void> Rerun::take(const Record& record) {
    ByteReader reader(record.content);
    if (course_.referee().over()) {
        return failure("it goes on after the end of the match");
    }
    if (record.kind == ReplayRecord::Entry) {
        return take_entry(reader);
    }
    if (record.kind == ReplayRecord::Movement) {
        take_movement(reader);
    } else if (record.kind == ReplayRecord::Name) {
        std::string& name = findings_.tanks[reader.number<Seat>()].name;
        name = printable(string_of(reader.rest()).substr(0, 64));
    }
    return {};
}

Result<void> Rerun::take_entry(ByteReader reader) {
    const auto epoch = reader.number<Epoch>();
    const auto message = parse<wire::Entry>(reader.rest());
    if (!message) {
        return failure("entry {} cannot be read", chain_.last().index + 1);
    }
    LogEntry entry = chain_.linked(read_entry(*message, epoch));
    const char* breach = breach_of_rules(chain_, entry, &notary_);
    if (breach == nullptr && entry.serial == 0 && !entry.lists_voters &&
        !is_sample(entry.payload)) {
        breach = "the super-peer announces what only a player can claim";
    }
    if (breach != nullptr) {
        return failure("at entry {}, {}", entry.index, breach);
    }
    chain_.append(std::move(entry));
    const auto event = course_.apply(chain_.last());
    if (const auto* vote = event ? std::get_if<CrowdHash>(&*event) : nullptr) {
        logged_hashes_[vote->step][chain_.last().author] = vote->hash;
    } else if (event && chain_.last().serial == 0) {
        return take_sample(std::get<event::Sample>(std::get<TankEvent>(*event).event));
    }
    return {};
}

Result<void> Rerun::take_sample(const event::Sample& sample) {
    for (const auto& [seat, spot, tick] : sample.tanks) {
        const auto key = Tracks::key_of(seat, course_.lineup());
        const auto finding = key ? tracks_.judge(*key, tick, spot) : Tracks::Finding::Unknown;
        findings_.samples_confirmed += finding == Tracks::Finding::Confirmed ? 1 : 0;
        findings_.samples_contradicted += finding == Tracks::Finding::Contradicted ? 1 : 0;
    }
    const ArenaStimuli stimuli = stimuli_of(course_.referee());
    while (crowd_ && crowd_->steps() < course_.crowd_steps()) {
        THRONG_TRY(crowd_->step(stimuli.stimuli));
        if (crowd_->steps() % CrowdRunner::kCheckpointInterval == 0) {
            const auto hash = crowd_->hash();
            THRONG_TRY(hash);
            findings_.crowd = {crowd_->steps(), own_hashes_[crowd_->steps()] = *hash};
        }
    }
    return {};
}

void Rerun::take_movement(ByteReader reader) {
    arrival_ += Duration(reader.number<uint32_t>());
    const auto host = reader.number<PeerId>();
    const auto movement = decode_movement(reader.rest());
    const auto seat = movement ? course_.lineup().seat_of(host, movement->bot) : std::nullopt;
    if (seat) {
        ++findings_.movements;
        tracks_.note(host, *movement);
        watched_ = *seat;
        lookout_.see(host, *seat, *course_.referee().find(*seat), *movement, arrival_);
    }
}

Result<ReplayFindings> Rerun::finish() {
    if (!course_.referee().over()) {
        return failure("it stops before the end of the match");
    }
    for (const auto& [step, own] : own_hashes_) {
        std::map<uint64_t, size_t> counts;
        for (const auto& [peer, hash] : logged_hashes_[step]) {
            ++counts[hash];
        }
        for (const auto& [hash, count] : counts) {
            // A single peer may have had a fault, and been repaired.
            if (2 * count > logged_hashes_[step].size() && count > 1 && hash != own) {
                return failure("at step {}, the crowd here is not the peers'", step);
            }
        }
        findings_.crowd_checks += counts.contains(own) ? 1 : 0;
    }
    std::erase_if(findings_.tanks, [this](const auto& tank) {
        return course_.referee().find(tank.first) == nullptr;
    });
    for (const auto& [seat, state] : course_.referee().tanks()) {
        ReplayFindings::Tank& tank = findings_.tanks[seat];
        tank.team = state.team;
        tank.points = state.points;
        tank.watched = lookout_.record_of(seat);
    }
    findings_.entries = chain_.last().index;
    findings_.result = course_.result(chain_.last());
    return findings_;
}

}  // namespace

Result<ReplayFindings> verify_replay(const ReplayFile& file, const ReplayOptions& options) {
    ByteReader reader(file.records);
    PublicKey master_key{};
    const auto settings = read_opening(reader, file.recorder, master_key);
    THRONG_TRY(settings);
    auto crowd = options.runs_crowd ? make_crowd(flock_for(*settings), {.threads = options.threads})
                                    : std::unique_ptr<Crowd>();
    THRONG_TRY(crowd);
    Rerun rerun(file.recorder, *settings, options, std::move(*crowd));
    while (!reader.rest().empty()) {
        const Record record = next_record(reader);
        if (!reader.ok()) {
            return failure("its last record is cut short");
        }
        THRONG_TRY(rerun.take(record));
    }
    auto findings = rerun.finish();
    THRONG_TRY(findings);
    findings->master_key = master_key;
    return findings;
}

}  // namespace throng
