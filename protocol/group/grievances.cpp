#include "protocol/group/grievances.h"

#include "protocol/group/log_rules.h"

namespace throng {
namespace {

// In reviews, of half a second each.
constexpr int kUntilComplaint = 6;
constexpr int kUntilCensored = 6;
constexpr int kUntilExcluded = 12;
constexpr int kUntilStrangerIsKept = 20;

/// Taking each event only after a complaint would silence a member as well.
constexpr size_t kTooManyComplaints = 3;
constexpr Duration kComplaintMemory = 15s;
constexpr Duration kExclusionMemory = 2s;

/// Counts the reviews in a row in which `holds`.
bool lasts(bool holds, int& reviews, int needed) {
    reviews = holds ? reviews + 1 : 0;
    return reviews > needed;
}

}  // namespace

void Grievances::on_complaint(PeerId author, LogEntry proposal, Notary& notary, TimePoint now) {
    Case& open = cases_[author];
    if (proposal.author != author || proposal.serial <= open.last_serial ||
        !is_proposal(proposal) || !notary.is_authentic(proposal)) {
        return;
    }
    open.last_serial = proposal.serial;
    open.proposal = std::move(proposal);
    open.reviews_unlogged = 0;
    open.complaints.push_back(now);
    if (open.complaints.size() > kTooManyComplaints) {
        open.complaints.pop_front();
    }
}

void Grievances::on_excluded(PeerId member, TimePoint now) {
    cases_[member].said_excluded = now;
}

Grievances::Findings Grievances::review(OrderedLog& log, const Roster& roster, TimePoint now) {
    const Replica& replica = log.replica();
    Findings findings;
    const LogIndex last = replica.chain.last().index;
    if (roster.find(replica.self)->in_limbo) {
        return findings;
    }
    int& own_exclusion = cases_[replica.self].reviews_excluded;
    findings.excluded =
        lasts(!replica.is_voter(replica.self) || !log.super_peer(), own_exclusion, kUntilExcluded);
    if (std::exchange(reviewed_through_, last) == last || !log.super_peer()) {
        return findings;
    }
    review_own(log, findings);
    for (const Voter& voter : replica.voters()) {
        if (lasts(roster.find(voter.peer) == nullptr, cases_[voter.peer].reviews_as_stranger,
                  kUntilStrangerIsKept)) {
            findings.causes[*log.super_peer()] = "it keeps a voter that is no member";
        }
    }
    for (auto& [peer, open] : cases_) {
        if (peer == replica.self) {
            continue;
        }
        if (const char* cause = review_events(open, log, now)) {
            findings.causes[peer] = cause;
        }
        if (lasts(now - open.said_excluded < kExclusionMemory && !replica.is_voter(peer),
                  open.reviews_excluded, kUntilExcluded)) {
            findings.causes[peer] = "it keeps a member from playing";
        }
    }
    return findings;
}

void Grievances::review_own(const OrderedLog& log, Findings& findings) {
    const LogChain& chain = log.replica().chain;
    const LogEntry* oldest = log.oldest_proposal();
    if (oldest == nullptr || oldest->serial <= chain.last_serial(oldest->author) ||
        !has_room_for_proposals(chain) || !log.replica().is_voter(oldest->author)) {
        return;
    }
    own_wait_ = {oldest->serial, own_wait_.first == oldest->serial ? own_wait_.second + 1 : 1};
    if (own_wait_.second == kUntilComplaint) {
        findings.complaint = oldest;
    } else if (own_wait_.second > kUntilComplaint + kUntilCensored) {
        findings.causes[oldest->author] = "it leaves our events out";
    }
}

const char* Grievances::review_events(Case& open, OrderedLog& log, TimePoint now) {
    const LogChain& chain = log.replica().chain;
    if (open.proposal && open.proposal->serial == chain.last_serial(open.proposal->author) + 1 &&
        has_room_for_proposals(chain)) {
        if (open.reviews_unlogged % 2 == 0) {
            log.pass_on(*open.proposal);
        }
        if (++open.reviews_unlogged > kUntilCensored) {
            return "it leaves a member's events out";
        }
    }
    const bool often = open.complaints.size() == kTooManyComplaints &&
                       now - open.complaints.front() < kComplaintMemory;
    return often ? "it takes a member's events only after complaints" : nullptr;
}

}  // namespace throng
