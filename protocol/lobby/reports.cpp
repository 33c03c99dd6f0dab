#include "protocol/lobby/reports.h"

#include <cmath>

#include "protocol/schema/lobby.pb.h"
#include "protocol/schema/messages.h"
#include "shared/text.h"

namespace throng {
namespace {

constexpr size_t kMaxReportBytes = 1800;
constexpr std::array<double, 3> kUnits{1000, 100, 100};

}  // namespace

wire::SignedReport sign_report(const Accusation& accusation, const Roster& roster,
                               const Identity& reporter) {
    wire::Report report;
    report.set_match(raw(roster.match()));
    report.set_reporter(raw(roster.self()));
    report.set_accused(raw(accusation.accused));
    report.set_charge(raw(accusation.charge));
    report.set_detail(accusation.detail.substr(0, kMaxReportDetail));
    std::array<int64_t, 3> before{};
    for (size_t i = 0; i < accusation.trace.size() && report.ByteSizeLong() < kMaxReportBytes;
         ++i) {
        const cheat::Sighting& sighting = accusation.trace[i];
        const std::array values{sighting.time, sighting.x, sighting.y};
        for (size_t part = 0; part < values.size(); ++part) {
            const int64_t value = std::lround(values[part] * kUnits[part]);
            report.add_trace(static_cast<int32_t>(value - std::exchange(before[part], value)));
        }
    }
    const Bytes bytes = serialise(report);
    wire::SignedReport signed_report;
    signed_report.set_report(string_of(bytes));
    signed_report.set_signature(string_of(reporter.sign(kReportPurpose, bytes)));
    return signed_report;
}

std::optional<Accusation> read_report(const wire::Report& report) {
    if (report.charge() < raw(Charge::Movement) || report.charge() > raw(Charge::Neglect) ||
        report.accused() > UINT16_MAX || report.accused() == report.reporter() ||
        report.detail().size() > kMaxReportDetail || !is_plain_text(report.detail()) ||
        report.trace_size() % 3 != 0) {
        return std::nullopt;
    }
    Accusation accusation{static_cast<PeerId>(report.accused()),
                          static_cast<Charge>(report.charge()), report.detail()};
    std::array<double, 3> sums{};
    for (int i = 0; i < report.trace_size(); ++i) {
        sums[i % 3] += report.trace(i);
        if (i % 3 == 2) {
            accusation.trace.push_back(
                {sums[0] / kUnits[0], sums[1] / kUnits[1], sums[2] / kUnits[2]});
        }
    }
    return accusation;
}

}  // namespace throng
