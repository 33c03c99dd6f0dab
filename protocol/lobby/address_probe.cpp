#include "protocol/lobby/address_probe.h"

#include <algorithm>

#include "protocol/lobby/limits.h"
#include "protocol/schema/lobby.pb.h"

namespace throng {

// The server hangs up once it has seen us, and a failure only leaves the relays to do the work.
AddressProbe::AddressProbe(Runtime& runtime, Endpoint& endpoint)
    : endpoint_(endpoint),
      call_(runtime, endpoint, {},
            {.on_ready = [this](const Certificate&) { identify(); },
             .on_message = [](const wire::ToClient&) {},
             .on_lost = [](const Disconnect&) {}}) {}

void AddressProbe::on_welcome(const wire::Welcome& welcome, const ServerCall& login,
                              std::vector<Address> dialled) {
    call_.hang_up();
    call_.terms = login.terms;
    account_ = welcome.account();
    shown_to_ = {};
    targets_.clear();
    for (int index = 0; index < std::min(welcome.addresses_size(), int{kMaxLocalAddresses});
         ++index) {
        const auto address = Address::decode(bytes_of(welcome.addresses(index)));
        if (address && address->is_unicast()) {
            dialled.push_back(*address);
        }
    }
    const bool uses_v4 = std::get<Address>(login.connection()->paths().active()).is_v4();
    for (const Address& address : dialled) {
        if (address.is_v4() != uses_v4 && std::ranges::count(targets_, address) == 0) {
            targets_.push_back(address);
        }
    }
}

void AddressProbe::on_roster(const wire::Roster& roster) {
    std::pair<uint64_t, uint32_t> newest{roster.match(), 0};
    for (const wire::Member& member : roster.members()) {
        newest.second = std::max(newest.second, member.voter().peer());
    }
    if (targets_.empty() || (newest.first == shown_to_.first && newest <= shown_to_)) {
        return;
    }
    shown_to_ = newest;
    const auto can_call = [this](const Address& own) {
        return own.is_v4() == targets_.front().is_v4();
    };
    if (std::ranges::any_of(endpoint_.socket().local_addresses(), can_call)) {
        call_.call(targets_);
    }
}

void AddressProbe::identify() {
    wire::ToServer message;
    message.set_other_address_of(account_);
    call_.send(Channel::Reliable, message);
}

}  // namespace throng
