#include "server/groups/tribunal.h"

#include "protocol/lobby/reports.h"
#include "server/groups/tally.h"
#include "shared/log.h"

namespace throng {

void Tribunal::hear(const Client& reporter, const wire::SignedReport& signed_report) {
    const ByteView bytes = bytes_of(signed_report.report());
    const auto report = parse<wire::Report>(bytes);
    const auto accusation = report ? read_report(*report) : std::nullopt;
    const auto accused = accusation ? members_.seat_of(accusation->accused) : std::nullopt;
    const int own = *members_.seat_of(reporter.peer);
    if (!accused || accused == own || report->match() != members_.record().match() ||
        report->reporter() != raw(reporter.peer) || !members_.record().seats(own).played() ||
        files_[own].reports_made >= kMaxAccusations ||
        files_[*accused].reports[own].contains(accusation->charge) ||
        !verify_signature(reporter.signing_key, kReportPurpose, bytes,
                          bytes_of(signed_report.signature()))) {
        return;
    }
    ++files_[own].reports_made;
    File& file = files_[*accused];
    file.reports[own].insert(accusation->charge);
    wire::Evidence evidence = evidence_against(*accused, accusation->charge, accusation->detail);
    evidence.set_reporter(raw(reporter.account));
    evidence.set_document(string_of(serialise(signed_report)));
    evidence.set_signer(string_of(reporter.signing_key));
    keep(evidence);

    const auto has_caught_it = [&](int other) {
        return file.reports[other].size() > file.reports[other].count(Charge::Neglect);
    };
    if (accusation->charge != Charge::Neglect && most_others(*accused, has_caught_it)) {
        convict(*accused, accusation->charge, "a majority of the other players has reported it");
    }
}

bool Tribunal::is_deposed(PeerId peer) const {
    const auto file = files_.find(*members_.seat_of(peer));
    return file != files_.end() && most_others(file->first, [&](int other) {
               const auto charges = file->second.reports.find(other);
               return charges != file->second.reports.end() && !charges->second.empty();
           });
}

void Tribunal::judge_ballots() {
    const wire::GroupRecord& record = members_.record();
    const auto log_of = [](const std::string& ballot) {
        return parse<wire::MatchResult>(bytes_of(ballot))->log_hash();
    };
    const auto agreed = agreed_result(record);
    for (int seat = 0; agreed && seat < record.seats_size(); ++seat) {
        const std::string& ballot = record.seats(seat).ballot();
        if (!ballot.empty() && ballot != *agreed && log_of(ballot) == log_of(*agreed) &&
            most_others(seat, [&](int other) { return record.seats(other).ballot() == *agreed; })) {
            convict(seat, Charge::FalseResult, "its result does not follow from the log");
        }
    }
}

void Tribunal::check_early_result(int seat, const ResultCheck::Citation& citation) {
    if (citation.index > 0 && !files_[seat].result_check) {
        files_[seat].result_check.emplace(citation, services_.runtime.now());
    }
}

void Tribunal::hear(const Client& witness, const wire::LogAnswer& answer) {
    for (auto& [seat, file] : files_) {
        if (file.result_check) {
            file.result_check->on_answer(*members_.seat_of(witness.peer), answer);
        }
    }
}

void Tribunal::tick() {
    for (auto& [seat, file] : files_) {
        std::optional<ResultCheck>& check = file.result_check;
        if (!check || members_.record().seats(seat).expelled()) {
            continue;
        }
        check->ask(members_, seat, services_.runtime.now());
        if (most_others(seat, [&](int other) { return check->is_contradicted_by(other); }) &&
            !may_have_seen_other_log(seat)) {
            convict(seat, Charge::FalseResult, "its result names a log that nobody has played");
        }
    }
}

bool Tribunal::may_have_seen_other_log(int seat) const {
    for (const auto& [accused, file] : files_) {
        for (const auto& [reporter, charges] : file.reports) {
            if (accused != seat && reporter != seat && charges.contains(Charge::TwoLogs)) {
                return true;
            }
        }
    }
    return false;
}

bool Tribunal::most_others(int seat, const std::function<bool(int other)>& counts) const {
    size_t others = 0;
    size_t counted = 0;
    for (const PeerId peer : members_.playing()) {
        if (const int other = *members_.seat_of(peer); other != seat) {
            ++others;
            counted += counts(other) ? 1 : 0;
        }
    }
    return is_majority_of_others(counted, others + 1);
}

void Tribunal::convict(int seat, Charge charge, const std::string& detail) {
    const wire::GroupRecord& record = members_.record();
    if (record.seats(seat).expelled()) {
        return;
    }
    wire::Evidence verdict = evidence_against(seat, charge, detail);
    if (charge == Charge::FalseResult) {
        wire::SignedResult ballot;
        ballot.set_result(record.seats(seat).ballot());
        ballot.set_signature(record.seats(seat).signature());
        verdict.set_document(string_of(serialise(ballot)));
        for (const auto& member : record.members()) {
            if (static_cast<int>(member.seat()) == seat) {
                verdict.set_signer(member.signing_key());
            }
        }
    }
    keep(verdict);
    log::event(log::Level::Info, "expelled",
               {{"match", to_hex(record.match())},
                {"name", record.seats(seat).name()},
                {"charge", name_of(charge)}},
               detail);
    members_.expel(seat, fmt::format("it is expelled for {}: {}", name_of(charge), detail));
}

wire::Evidence Tribunal::evidence_against(int seat, Charge charge,
                                          const std::string& detail) const {
    wire::Evidence evidence;
    evidence.set_match(members_.record().match());
    evidence.set_accused(members_.record().seats(seat).account());
    evidence.set_charge(name_of(charge));
    evidence.set_detail(detail);
    return evidence;
}

void Tribunal::keep(const wire::Evidence& evidence) {
    wire::MasterRequest request;
    *request.mutable_evidence() = evidence;
    services_.account_lease.insist(request);
}

}  // namespace throng
