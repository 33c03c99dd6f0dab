#include "protocol/lobby/limits.h"
#include "protocol/lobby/participant.h"
#include "sdk/machine_inner.h"
#include "throng/net.h"

namespace throng::net {
namespace {

constexpr Duration kFarewellInterval = 20ms;
constexpr Duration kPatienceForServer = 60s;
/// While the server is there, and waits for the others to sign.
constexpr Duration kPatienceForSigners = 90s;
/// For members whose log has not reached the end.
constexpr Duration kPatienceForStragglers = 8s;
/// And longer for one whose messages keep coming at least this often.
constexpr Duration kPatienceForBulk = 3s;
constexpr uint32_t kMostPoints = 1000000;

Channel channel_of(Delivery delivery) {
    return delivery == Delivery::Reliable ? Channel::Bulk : Channel::Unreliable;
}

class GameClient final : public Client,
                         private Participant::Listener,
                         private Group::Listener,
                         private CheckpointedState {
public:
    GameClient(Runtime& runtime, std::unique_ptr<Endpoint> endpoint, LoginDetails login,
               const std::string& password, Game& game)
        : runtime_(runtime), game_(game), endpoint_(std::move(endpoint)) {
        login.password = [this, password](const PublicKey& key) -> Result<std::string> {
            server_key_ = to_hex(key);
            return password;
        };
        Participant::Listener& listener = *this;
        participant_.emplace(runtime, *endpoint_, std::move(login), PendingResults(), listener);
    }

    void find_match() override {
        wants_match_ = true;
        participant_->set_queued(true);
    }
    void leave() override;
    Result<void> propose(std::string_view event) override {
        THRONG_TRY(check_playing());
        return match_->group.log().propose(bytes_of(event));
    }
    Result<void> send(Seat to, std::string_view message, Delivery delivery) override;
    Result<void> broadcast(std::string_view message, Delivery delivery) override {
        THRONG_TRY(check_playing());
        return match_->group.broadcast(channel_of(delivery), bytes_of(message));
    }
    Result<void> finish(const Outcome& outcome) override;

    std::optional<Duration> match_time() const override {
        return match_ ? match_->group.log().time() : std::nullopt;
    }
    std::optional<Link> link_to(Seat seat) const override;
    std::optional<SendQueue> queue_to(Seat seat) const override;
    bool logged_in() const override { return participant_->logged_in(); }
    std::string server_key() const override { return server_key_; }

private:
    struct Match {
        Group& group;
        Checkpointed* state = nullptr;
        std::vector<Voter> voters{};
        std::set<Seat> seats{};  ///< Of all who have played.
        Digest log_hash{};
        std::optional<TimePoint> finished{};
        std::optional<bool> recorded{};
    };

    void on_logged_out(const Disconnect& reason) override {
        game_.on_failure(failure("{}", reason.sentence));
    }
    void on_group(Group& group, const MatchSettings& settings) override;
    void on_removed(const std::string& reason) override;
    void on_slow(const std::string& cause) override { game_.on_slow(cause); }
    void on_result_status(MatchId match, bool recorded) override;

    void on_message(PeerId from, ByteView message) override;
    void on_committed(const LogEntry& entry) override;
    void on_super_peer(PeerId peer, Epoch epoch) override;
    bool may_announce(ByteView /*event*/) const override { return false; }

    std::optional<Bytes> save_state() const override;
    bool load_state(const Checkpoint& checkpoint, ByteView signed_checkpoint) override;

    Result<void> check_playing() const {
        return match_ ? Result<void>() : failure("we are in no match");
    }
    const Member* member_at(Seat seat) const;
    void list_players(const LogEntry& entry);
    void end(std::optional<Ending> ending, const std::string& reason);
    void watch_farewell();

    Runtime& runtime_;
    Game& game_;
    std::string server_key_;
    bool wants_match_ = false;
    std::optional<Match> match_;
    std::unique_ptr<Endpoint> endpoint_;
    std::optional<Participant> participant_;
    /// A group cannot be left from within its own callbacks.
    Task departure_;
    Timer departure_timer_{runtime_, [this] { std::exchange(departure_, nullptr)(); }};
    Timer farewell_timer_{runtime_, [this] { watch_farewell(); }};
};

void GameClient::leave() {
    wants_match_ = false;
    participant_->set_queued(false);
    if (match_) {
        end(std::nullopt, "");
    }
}

Result<void> GameClient::send(Seat to, std::string_view message, Delivery delivery) {
    THRONG_TRY(check_playing());
    const Member* member = member_at(to);
    if (member == nullptr) {
        return failure("nobody is in seat {}", to);
    }
    return match_->group.unicast(member->voter.peer, channel_of(delivery), bytes_of(message));
}

Result<void> GameClient::finish(const Outcome& outcome) {
    THRONG_TRY(check_playing());
    if (match_->finished || match_->seats.empty()) {
        return failure("the match {}", match_->finished ? "is over already" : "has not begun");
    }
    MatchResult result{match_->log_hash, {outcome.score.begin(), outcome.score.end()}, {}};
    for (const auto& [seat, points] : outcome.points) {
        if (!match_->seats.contains(seat)) {
            return bad_input("nobody has played in seat {}", seat);
        }
        if (points > kMostPoints) {
            return bad_input("a player gets at most {} points, not {}", kMostPoints, points);
        }
        result.points[static_cast<throng::Seat>(seat)] = points;
    }
    match_->finished = runtime_.now();
    participant_->report(result);
    farewell_timer_.repeat(kFarewellInterval);
    return {};
}

std::optional<Link> GameClient::link_to(Seat seat) const {
    const Member* member = match_ ? member_at(seat) : nullptr;
    if (member == nullptr || match_->group.mesh().connection(member->voter.peer) == nullptr) {
        return std::nullopt;
    }
    const Mesh& mesh = match_->group.mesh();
    const PathQuality quality = mesh.quality_to(member->voter.peer);
    return Link{mesh.route_to(member->voter.peer), quality.round_trip, quality.loss};
}

std::optional<SendQueue> GameClient::queue_to(Seat seat) const {
    const Member* member = match_ ? member_at(seat) : nullptr;
    const Connection* link =
        member != nullptr ? match_->group.mesh().connection(member->voter.peer) : nullptr;
    if (link == nullptr) {
        return std::nullopt;
    }
    return SendQueue{link->queued_bytes(Channel::Bulk), ConnectionLimits().queue_bytes,
                     std::min(link->send_rate(), endpoint_->uplink().budget().rate()),
                     link->queue_delay()};
}

void GameClient::on_group(Group& group, const MatchSettings& settings) {
    wants_match_ = false;
    match_.emplace(Match{group});
    group.set_listener(this);
    const Roster& roster = group.roster();
    game_.on_match({raw(roster.match()), settings.seed, settings.length,
                    raw(roster.find(roster.self())->voter.seat)});
    if (match_ && (match_->state = game_.checkpointed()) != nullptr) {
        group.set_listener(this, this);
    }
}

std::optional<Bytes> GameClient::save_state() const {
    if (!match_ || match_->finished) {
        return std::nullopt;
    }
    ByteWriter writer;
    writer.number(match_->seats.size(), 1);
    for (const Seat seat : match_->seats) {
        writer.number(seat, 1);
    }
    return writer.append(bytes_of(match_->state->save())).take();
}

bool GameClient::load_state(const Checkpoint& checkpoint, ByteView /*signed_checkpoint*/) {
    ByteReader reader(checkpoint.game);
    const ByteView seats = reader.take(reader.number<uint8_t>());
    if (match_) {
        match_->seats.insert(seats.begin(), seats.end());
        match_->log_hash = checkpoint.list.hash;
        list_players(checkpoint.list);
    }
    const bool loaded = match_ && match_->state->load(string_of(reader.rest()));
    if (!loaded && match_) {
        end(Ending::Removed, "the game cannot read the state that the other players have saved");
    }
    return loaded;
}

void GameClient::on_removed(const std::string& reason) {
    if (match_ && match_->finished) {
        end(match_->recorded.value_or(false) ? Ending::Recorded : Ending::NotRecorded, "");
    } else if (match_) {
        end(Ending::Removed, reason);
    }
}

void GameClient::on_result_status(MatchId match, bool recorded) {
    if (match_ && match_->group.roster().match() == match) {
        match_->recorded = recorded;
    }
}

void GameClient::on_message(PeerId from, ByteView message) {
    if (const Member* member = match_ ? match_->group.roster().find(from) : nullptr) {
        game_.on_message(raw(member->voter.seat), string_of(message));
    }
}

void GameClient::on_committed(const LogEntry& entry) {
    if (!match_ || match_->finished) {
        return;
    }
    match_->log_hash = entry.hash;
    if (entry.lists_voters) {
        list_players(entry);
        return;
    }
    const auto author =
        std::find_if(match_->voters.begin(), match_->voters.end(),
                     [&](const Voter& voter) { return voter.peer == entry.author; });
    if (author != match_->voters.end()) {
        game_.on_event(raw(author->seat), entry.time, string_of(entry.payload));
    }
}

void GameClient::list_players(const LogEntry& entry) {
    const std::vector<Voter> voters = decode_voters(entry.payload).value_or(std::vector<Voter>());
    if (std::exchange(match_->voters, voters) == voters) {
        return;
    }
    std::vector<Player> players;
    for (const Voter& voter : voters) {
        const Member* member = member_at(raw(voter.seat));
        players.push_back({raw(voter.seat), voter.team, member != nullptr ? member->name : ""});
        match_->seats.insert(raw(voter.seat));
    }
    game_.on_players(players);
}

void GameClient::on_super_peer(PeerId peer, Epoch /*epoch*/) {
    if (const Member* member = match_ ? match_->group.roster().find(peer) : nullptr) {
        game_.on_super_peer(raw(member->voter.seat));
    }
}

const Member* GameClient::member_at(Seat seat) const {
    for (const Member& member : match_->group.roster().members) {
        if (raw(member.voter.seat) == seat) {
            return &member;
        }
    }
    return nullptr;
}

void GameClient::end(std::optional<Ending> ending, const std::string& reason) {
    match_.reset();
    farewell_timer_.stop();
    departure_ = [this, ending, reason] {
        participant_->leave_group();
        participant_->set_queued(wants_match_);
        if (ending) {
            game_.on_end(*ending, reason);
        }
    };
    departure_timer_.start(0s);
}

void GameClient::watch_farewell() {
    const Duration waited = runtime_.now() - *match_->finished;
    const Mesh& mesh = match_->group.mesh();
    const std::vector<PeerId> peers = mesh.connected_peers();
    // The others' Finished comes after what they have sent, and ours after what we have.
    const bool is_sending = std::any_of(peers.begin(), peers.end(), [&](PeerId peer) {
        return mesh.connection(peer)->unacknowledged_bytes() > 0;
    });
    const bool is_receiving = std::any_of(peers.begin(), peers.end(), [&](PeerId peer) {
        return runtime_.now() - mesh.connection(peer)->bulk_received() < kPatienceForBulk;
    });
    if (waited > (logged_in() ? kPatienceForSigners : kPatienceForServer) ||
        (match_->recorded && !is_sending &&
         (match_->group.everyone_finished() ||
          (waited > kPatienceForStragglers && !is_receiving)))) {
        on_removed("");
    }
}

}  // namespace

Result<std::unique_ptr<Client>> Client::connect(Machine& machine, const ClientOptions& options,
                                                Game& game) {
    THRONG_TRY(check_name(options.name));
    THRONG_TRY(check_password(options.password));
    Runtime& runtime = *machine.inner().runtime;
    auto login = LoginDetails::for_server(runtime, options.server);
    THRONG_TRY(login);
    login->name = options.name;
    if (!options.server_key.empty()) {
        const auto key = parse_key(options.server_key);
        THRONG_TRY(key);
        login->pinned_key = *key;
    }
    auto endpoint = Endpoint::open(runtime, login->own_address(),
                                   Identity(SecretKey(runtime.random_bytes<32>())));
    THRONG_TRY(endpoint);
    return std::make_unique<GameClient>(runtime, std::move(*endpoint), std::move(*login),
                                        options.password, game);
}

}  // namespace throng::net
