// An accusation as a member sends it to the server, and as the server keeps it.
#pragma once

#include "protocol/group/charge.h"
#include "protocol/mesh/roster.h"

namespace throng {

namespace wire {
class Report;
class SignedReport;
}  // namespace wire

constexpr std::string_view kReportPurpose = "throng report";
constexpr size_t kMaxReportDetail = 200;

/// Of a trace that would not fit a message, it keeps the start.
wire::SignedReport sign_report(const Accusation& accusation, const Roster& roster,
                               const Identity& reporter);

/// Empty for one that no honest member would send.
std::optional<Accusation> read_report(const wire::Report& report);

}  // namespace throng
