// Throng::net: matches between players over encrypted UDP. A server logs them in and introduces
// them. They then connect to each other, through NATs or over relays, and elect a super-peer that
// puts their events in order. If that one is lost, another takes over.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <string_view>
#include <vector>

#include "throng/machine.h"
#include "throng/result.h"

namespace throng::net {

struct ServerOptions {
    /// "[::]:7777" serves every network, and port 0 picks a free one.
    std::string listen = "127.0.0.1:7777";
    /// The folder for keys and accounts, as `throng-server --data` has it. Empty: nothing is kept.
    std::filesystem::path data;
    int players = 2;  ///< In a match: 1 to 16.
    /// How long a match is meant to last: 1 to 3,600. Newcomers fill free places until 15 s before.
    int seconds = 300;
};

/// A server within your program. `throng-server` serves any game just as well.
class Server {
public:
    static Result<std::unique_ptr<Server>> start(Machine& machine, const ServerOptions& options);
    virtual ~Server() = default;

    /// For ClientOptions. If it listens on every network, this is its address on the first.
    virtual std::string address() const = 0;
    virtual std::string key() const = 0;
};

/// A player's number in a match, from 0 to 31. One who leaves and comes back has the same.
using Seat = int;

struct Player {
    Seat seat = 0;
    int team = 0;  ///< 0 or 1.
    /// Empty for one who had left before we came. Keep it out of your game's state.
    std::string name;
};

struct MatchInfo {
    uint64_t id = 0;
    uint64_t seed = 0;  ///< Random, and the same for all players.
    Duration length{};
    Seat seat = 0;  ///< Ours.
};

/// What all players must agree on for the server to record it.
struct Outcome {
    std::array<uint32_t, 2> score{};  ///< By team. The higher wins.
    std::map<Seat, uint32_t> points;  ///< Up to 1,000,000 each.
};

enum class Ending {
    Recorded,
    /// We have played to the end, but no majority has signed our outcome within 90 s, or the server
    /// is out of reach after 60 s.
    NotRecorded,
    /// We are out of the match before its end. find_match() leads back into it, if it can.
    Removed,
};

/// The part of a game's state that follows from on_players() and on_event(). With it, one who joins
/// late starts from a state that a majority has signed, and the match's old events are forgotten.
class Checkpointed {
public:
    virtual ~Checkpointed() = default;

    /// Up to 4 MiB. All players must give the same bytes after the same events.
    virtual std::string save() const = 0;
    /// Takes the place of all calls of on_event() so far. It follows one on_players(). Give false
    /// if you cannot read it. The match then ends for you.
    virtual bool load(std::string_view state) = 0;
};

/// Your game. Override what you need. A callback may use the Client, but must not destroy it.
class Game {
public:
    virtual ~Game() = default;

    /// Set your state up afresh here.
    virtual void on_match(const MatchInfo& /*match*/) {}

    // Every player gets these two in the same order, each once and from the match's beginning, also
    // one who joins late. So state that follows from them alone is the same everywhere.
    virtual void on_players(const std::vector<Player>& /*players*/) {}
    /// Its author has signed it, but may cheat: check it against your rules.
    virtual void on_event(Seat /*author*/, Duration /*time*/, std::string_view /*event*/) {}

    virtual void on_message(Seat /*from*/, std::string_view /*message*/) {}
    virtual void on_super_peer(Seat /*seat*/) {}
    /// We are back between matches. `reason` is for Removed.
    virtual void on_end(Ending /*ending*/, const std::string& /*reason*/) {}
    /// The client has given up on the server, as after a wrong password.
    virtual void on_failure(const Error& /*error*/) {}

    /// Asked after on_match(), and used until the match ends. Null: a late joiner gets all events.
    virtual Checkpointed* checkpointed() { return nullptr; }
    /// Something holds us back: a line too thin, a path MTU too small, a machine too slow, or that
    /// nobody answers. Show the sentence to the player. Each kind comes once in a match.
    virtual void on_slow(const std::string& /*cause*/) {}
};

struct ClientOptions {
    /// HOST:PORT, or a cluster's masters with commas between them. connect() waits for DNS.
    std::string server = "127.0.0.1:7777";
    /// In hex. Empty trusts whoever answers: store server_key() then, and give it next time.
    std::string server_key;
    std::string name;      ///< 1 to 32 bytes of UTF-8. The account is made on first use.
    std::string password;  ///< 8 to 256 bytes.
};

enum class Delivery {
    /// Up to 1,000 bytes, in any order. One that a full line cannot take within 500 ms is dropped.
    Unreliable,
    /// Up to 65,000 bytes, in order, for as long as the two stay connected. These take what the
    /// line has to spare, and at least a sixth of it.
    Reliable,
};

struct Link {
    std::string route;  ///< "direct", or "via" and the relays.
    Duration round_trip{};
    double loss = 0;  ///< From 0 to 1.
};

/// What we send to one player.
struct SendQueue {
    size_t bytes = 0;  ///< Of reliable messages that have not left yet.
    size_t limit = 0;  ///< send() refuses one that would go beyond this, and the link lives on.
    double bytes_per_second = 0;  ///< The send budget at present. It grows only while it is used.
    Duration delay{};             ///< In the network's queues, on the way there.
};

class Client {
public:
    /// It logs in as the machine runs, and reconnects by itself. `game` must outlive it.
    static Result<std::unique_ptr<Client>> connect(Machine& machine, const ClientOptions& options,
                                                   Game& game);
    virtual ~Client() = default;

    /// Queues for one match.
    virtual void find_match() = 0;
    /// Gives up the queue or the match. No on_end() follows. Of what still waits to be sent, up to
    /// 64 KiB leaves for each player, once.
    virtual void leave() = 0;

    // These fail outside of a match, and for too many bytes.
    /// Up to 4,096 bytes, and 16 KiB a second. It comes to all, and to us, as on_event().
    virtual Result<void> propose(std::string_view event) = 0;
    virtual Result<void> send(Seat to, std::string_view message, Delivery delivery) = 0;
    /// To all others who are connected. If it fails for one full queue, the others still get it.
    virtual Result<void> broadcast(std::string_view message, Delivery delivery) = 0;
    /// Ends the match. Call it from the on_event() that decides it, so that all players sign the
    /// same outcome for the same events. No further event comes.
    virtual Result<void> finish(const Outcome& outcome) = 0;

    /// The clock that the players share. Empty until play has begun.
    virtual std::optional<Duration> match_time() const = 0;
    /// Empty unless that player is connected.
    virtual std::optional<Link> link_to(Seat seat) const = 0;
    virtual bool logged_in() const = 0;
    /// Empty until the server has proven it.
    virtual std::string server_key() const = 0;
    /// Empty unless that player is connected.
    virtual std::optional<SendQueue> queue_to(Seat /*seat*/) const { return std::nullopt; }
};

}  // namespace throng::net
