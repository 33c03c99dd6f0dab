// Decides who is thrown out of a match, from its members' signed reports and results, and has the
// store keep all of those that bear on it.
#pragma once

#include "protocol/group/charge.h"
#include "server/groups/result_check.h"

namespace throng {

class Tribunal {
public:
    Tribunal(Services& services, Membership& members) : services_(services), members_(members) {}

    void hear(const Client& reporter, const wire::SignedReport& signed_report);
    /// Whether most others have reported the member, if only for neglect.
    bool is_deposed(PeerId peer) const;
    /// Convicts those who have signed another result than the majority's for the very same log.
    void judge_ballots();
    /// Convicts the seat if most others then show another hash for the entry that its result cites.
    void check_early_result(int seat, const ResultCheck::Citation& citation);
    void hear(const Client& witness, const wire::LogAnswer& answer);
    void tick();

private:
    /// What is held against one seat. Members send their reports again after a restart.
    struct File {
        std::map<int, std::set<Charge>> reports;  ///< By the reporter's seat.
        size_t reports_made = 0;
        std::optional<ResultCheck> result_check;
    };

    /// Whether the other playing seats for which `counts` holds are a majority of the others.
    bool most_others(int seat, const std::function<bool(int other)>& counts) const;
    /// Whether another member has reported a super-peer for sealing two logs.
    bool may_have_seen_other_log(int seat) const;
    void convict(int seat, Charge charge, const std::string& detail);
    wire::Evidence evidence_against(int seat, Charge charge, const std::string& detail) const;
    void keep(const wire::Evidence& evidence);

    Services& services_;
    Membership& members_;
    std::map<int, File> files_;
};

}  // namespace throng
