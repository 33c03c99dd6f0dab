// Who is in a group, as the server has told one of its members.
#pragma once

#include <string>
#include <vector>

#include "security/certificate.h"
#include "shared/runtime/address.h"

namespace throng {

constexpr size_t kMaxMembers = 16;
/// Those who leave keep their seats, so a match has more seats than members.
constexpr size_t kMaxSeats = 32;
/// What a mesh and a log can serve. Teams of proxies may be larger than matches.
constexpr size_t kMaxPeers = 64;
constexpr size_t kTeamCount = 2;

struct Voter {
    PeerId peer{};
    Seat seat{};
    uint8_t team = 0;

    bool valid() const { return peer != kServerPeer && raw(seat) < kMaxSeats && team < kTeamCount; }
    friend bool operator==(const Voter&, const Voter&) = default;
};

struct Member {
    Voter voter;
    std::string name;
    PublicKey signing_key{};
    std::vector<Address> addresses;
    bool in_limbo = false;
};

/// The server's word on who elects the next super-peer.
struct Ruling {
    uint32_t generation = 0;  ///< Zero until the match starts.
    std::vector<Voter> voters;
};

struct Roster {
    Certificate certificate;  ///< Our own; it names the match and our peer id.
    std::vector<Member> members;
    Ruling ruling;
    Bytes decree;  ///< See Decree.

    MatchId match() const { return certificate.match; }
    PeerId self() const { return certificate.peer; }

    const Member* find(PeerId peer) const {
        for (const Member& member : members) {
            if (member.voter.peer == peer) {
                return &member;
            }
        }
        return nullptr;
    }

    std::string name_of(PeerId peer) const {
        const Member* member = find(peer);
        return member != nullptr ? member->name : "a player who has left";
    }
};

}  // namespace throng
