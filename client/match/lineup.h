// Who plays in a match, and on which peer. It follows the log's lists of voters and nothing else,
// so all peers move a bot to the same new host at the same entry.
#pragma once

#include <map>

#include "protocol/mesh/roster.h"

namespace throng {

class Lineup {
public:
    struct Place {
        int team = 0;
        PeerId host{};
    };

    /// Bots sit above the players' seats.
    static bool is_bot(Seat seat) { return raw(seat) >= kMaxSeats; }
    static std::string name_of_bot(Seat seat);

    explicit Lineup(uint32_t bots) : bots_(bots) {}

    /// The first list also puts each bot into the smaller team.
    void set_voters(const std::vector<Voter>& voters);

    /// For a checkpoint.
    void set_places(std::map<Seat, Place> places) { places_ = std::move(places); }

    const std::map<Seat, Place>& places() const { return places_; }
    /// The seat that `peer` acts for: its own, or the seat `bot` if that is not zero. Empty if it
    /// has no such tank.
    std::optional<Seat> seat_of(PeerId peer, uint32_t bot) const;

private:
    size_t size_of(int team) const;
    PeerId least_busy_host(const std::vector<Voter>& voters, int team) const;

    uint32_t bots_;
    std::map<Seat, Place> places_;
};

}  // namespace throng
