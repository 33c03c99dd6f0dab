// Shows the server a dual-stack client's address in the family that its login did not take, by a
// short second call from the same socket. A NAT soon forgets that address, so it is shown only when
// there are new members who need it.
#pragma once

#include "protocol/lobby/server_call.h"

namespace throng {

namespace wire {
class Roster;
class Welcome;
}  // namespace wire

class AddressProbe {
public:
    AddressProbe(Runtime& runtime, Endpoint& endpoint);

    /// `login` is the call that has been welcomed, and `dialled` are the addresses that it tried.
    void on_welcome(const wire::Welcome& welcome, const ServerCall& login,
                    std::vector<Address> dialled);
    void on_roster(const wire::Roster& roster);

private:
    void identify();

    Endpoint& endpoint_;
    ServerCall call_;
    uint64_t account_ = 0;
    std::vector<Address> targets_;            ///< The server's, in the other family.
    std::pair<uint64_t, uint32_t> shown_to_;  ///< The match and its newest member.
};

}  // namespace throng
