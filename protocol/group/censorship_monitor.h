// Finds a super-peer that keeps a member out, or its events. The member complains to all. They
// offer its event to the super-peer themselves, and so need not take anyone's word.
#pragma once

#include "protocol/group/ordered_log.h"

namespace throng {

/// Of one epoch.
class CensorshipMonitor {
public:
    struct Findings {
        const LogEntry* complaint = nullptr;   ///< Our own event, to show the others.
        bool excluded = false;                 ///< We should tell them that we are no voter.
        std::map<PeerId, const char*> causes;  ///< For doubt, by the member that suffers.
    };

    void on_complaint(PeerId author, LogEntry proposal, LogSigner& log_signer, TimePoint now);
    void on_excluded(PeerId member, TimePoint now);

    /// Call it twice a second. Time counts only while the log grows: if it does not, the super-peer
    /// is failing everyone alike. And it hardly counts while the log or the link is slow.
    Findings review(OrderedLog& log, const Roster& roster, TimePoint now);

private:
    struct Case {
        std::optional<LogEntry> proposal;
        int reviews_unlogged = 0;
        std::deque<TimePoint> complaints;  ///< The latest few, each about another event.
        uint32_t last_serial = 0;
        TimePoint said_excluded = kLongAgo;
        int reviews_excluded = 0;
        int reviews_as_stranger = 0;
    };

    void review_own(const OrderedLog& log, int weight, Findings& findings);
    static const char* review_events(Case& open, OrderedLog& log, int weight, TimePoint now);

    std::map<PeerId, Case> cases_;
    LogIndex reviewed_through_ = 0;
    std::pair<uint32_t, int> own_wait_{};  ///< Our oldest event, and the reviews that have seen it.
};

}  // namespace throng
