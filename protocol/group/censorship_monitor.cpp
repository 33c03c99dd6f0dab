#include "protocol/group/censorship_monitor.h"

#include "protocol/group/log_rules.h"

namespace throng {
namespace {

/// A review counts for this much, or for 1 where a slow network could explain the wait.
constexpr int kReview = 8;
// A review takes half a second.
constexpr int kUntilComplaint = 6 * kReview;
constexpr int kUntilCensored = 6 * kReview;
constexpr int kUntilExcluded = 12 * kReview;
constexpr int kUntilStrangerIsKept = 20 * kReview;

/// Entries that are older than this when they commit show a log that is short of capacity.
constexpr Duration kTimelyCommit = 1s;
constexpr Duration kClearLink = 1500ms;

/// Taking each event only after a complaint would silence a member as well.
constexpr size_t kTooManyComplaints = 3;
constexpr Duration kComplaintMemory = 15s;
constexpr Duration kExclusionMemory = 2s;

/// Adds up the reviews in a row in which `holds`.
bool lasts(bool holds, int weight, int& reviews, int needed) {
    reviews = holds ? reviews + weight : 0;
    return reviews > needed;
}

bool is_clear(const Connection* link, TimePoint now) {
    return link != nullptr && link->queued_bytes(Channel::Reliable) == 0 &&
           now - link->paths().last_confirmed() < kClearLink + link->quality().least_round_trip;
}

/// Whether what we send reaches the super-peer without delay, or everyone if we hear none.
bool has_clear_link(const OrderedLog& log, TimePoint now) {
    const Mesh& mesh = log.replica().host.mesh();
    const std::vector<PeerId> peers =
        log.super_peer() ? std::vector{*log.super_peer()} : mesh.connected_peers();
    return std::all_of(peers.begin(), peers.end(),
                       [&](PeerId peer) { return is_clear(mesh.connection(peer), now); });
}

}  // namespace

void CensorshipMonitor::on_complaint(PeerId author, LogEntry proposal, LogSigner& log_signer,
                                     TimePoint now) {
    Case& open = cases_[author];
    if (proposal.author != author || proposal.serial <= open.last_serial ||
        !is_proposal(proposal) || !log_signer.is_authentic(proposal)) {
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

void CensorshipMonitor::on_excluded(PeerId member, TimePoint now) {
    cases_[member].said_excluded = now;
}

CensorshipMonitor::Findings CensorshipMonitor::review(OrderedLog& log, const Roster& roster,
                                                      TimePoint now) {
    const Replica& replica = log.replica();
    Findings findings;
    const LogIndex last = replica.chain.last().index;
    if (roster.find(replica.self)->in_limbo) {
        return findings;
    }
    int& own_exclusion = cases_[replica.self].reviews_excluded;
    const int weight = log.commit_delay() < kTimelyCommit ? kReview : 1;
    const int own_weight = has_clear_link(log, now) ? weight : 1;
    const bool is_behind = log.confirmed_committed() > replica.committed || weight < kReview;
    const bool is_catching_up = log.super_peer() && (log.is_fetching_checkpoint() ||
                                                     (is_behind && last != reviewed_through_));
    findings.excluded =
        lasts(!is_catching_up && (!replica.is_voter(replica.self) || !log.super_peer()),
              last > 0 ? own_weight : own_weight / 2, own_exclusion, kUntilExcluded);
    if (std::exchange(reviewed_through_, last) == last || !log.super_peer()) {
        return findings;
    }
    review_own(log, own_weight, findings);
    for (const Voter& voter : replica.voters()) {
        if (lasts(roster.find(voter.peer) == nullptr, weight,
                  cases_[voter.peer].reviews_as_stranger, kUntilStrangerIsKept)) {
            findings.causes[*log.super_peer()] = "it keeps a voter that is no member";
        }
    }
    for (auto& [peer, open] : cases_) {
        if (peer == replica.self) {
            continue;
        }
        if (const char* cause = review_events(open, log, weight, now)) {
            findings.causes[peer] = cause;
        }
        if (lasts(now - open.said_excluded < kExclusionMemory && !replica.is_voter(peer), weight,
                  open.reviews_excluded, kUntilExcluded)) {
            findings.causes[peer] = "it keeps a member from playing";
        }
    }
    return findings;
}

void CensorshipMonitor::review_own(const OrderedLog& log, int weight, Findings& findings) {
    const LogChain& chain = log.replica().chain;
    const LogEntry* oldest = log.oldest_proposal();
    if (oldest == nullptr || oldest->serial <= chain.last_serial(oldest->author) ||
        !has_room_for_proposals(chain) || !log.replica().is_voter(oldest->author)) {
        return;
    }
    const int waited = own_wait_.first == oldest->serial ? own_wait_.second : 0;
    own_wait_ = {oldest->serial, waited + weight};
    if (waited < kUntilComplaint && own_wait_.second >= kUntilComplaint) {
        findings.complaint = oldest;
    } else if (own_wait_.second > kUntilComplaint + kUntilCensored) {
        findings.causes[oldest->author] = "it leaves our events out";
    }
}

const char* CensorshipMonitor::review_events(Case& open, OrderedLog& log, int weight,
                                             TimePoint now) {
    const LogChain& chain = log.replica().chain;
    if (open.proposal && open.proposal->serial == chain.last_serial(open.proposal->author) + 1 &&
        has_room_for_proposals(chain)) {
        if (open.reviews_unlogged % (2 * kReview) < weight) {
            log.pass_on(*open.proposal);
        }
        if (lasts(true, weight, open.reviews_unlogged, kUntilCensored)) {
            return "it leaves a member's events out";
        }
    }
    const bool often = open.complaints.size() == kTooManyComplaints &&
                       now - open.complaints.front() < kComplaintMemory;
    return often ? "it takes a member's events only after complaints" : nullptr;
}

}  // namespace throng
