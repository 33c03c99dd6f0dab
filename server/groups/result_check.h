// Tests a result that one member has signed early against the others' logs. Its signer has named
// the entry whose hash it bears. Only a member that holds that entry as committed is heard, so
// waiting, however long, never counts against anyone.
#pragma once

#include "server/groups/membership.h"

namespace throng {

class ResultCheck {
public:
    struct Citation {
        uint64_t index = 0;
        uint64_t epoch = 0;
        std::string hash;
    };

    ResultCheck(Citation citation, TimePoint now) : citation_(std::move(citation)), began_(now) {}

    /// Asks the playing members that have not answered, at intervals and for a limited time.
    void ask(Membership& members, int signer, TimePoint now);
    void on_answer(int seat, const wire::LogAnswer& answer);

    bool is_contradicted_by(int seat) const;

private:
    Citation citation_;
    TimePoint began_;
    TimePoint asked_ = kLongAgo;
    std::map<int, bool> contradicts_;  ///< By the seat that has answered.
};

}  // namespace throng
