#include "client/desktop/backstage/backstage.h"

#include "client/social/commands.h"

namespace throng {
namespace {

constexpr Duration kRefreshInterval = 33ms;
/// Time to read the results, for one who plays on unasked.
constexpr Duration kRest = 8s;

}  // namespace

Backstage::Backstage(Runtime& runtime, Window window, CrowdOptions backend, bool prints_json)
    : runtime_(runtime),
      window_(std::move(window)),
      backend_(std::move(backend)),
      printer_(prints_json),
      timer_(runtime, [this] { refresh(); }) {
    timer_.repeat(kRefreshInterval);
}

void Backstage::list_servers(const std::string& address) {
    browser_.reset();
    Listing& listing = now_.listing = {address, true};
    window_.show(now_);
    const auto login = LoginDetails::for_server(runtime_, address);
    auto endpoint = login ? Endpoint::open(runtime_, login->own_address(),
                                           Identity(SecretKey(runtime_.random_bytes<32>())))
                          : login.error();
    if (!endpoint) {
        listing = {.address = address, .trouble = endpoint.error().message};
        return;
    }
    browsing_from_ = std::move(*endpoint);
    // Nothing secret is sent, so any key will do until the login.
    browser_.emplace(runtime_, *browsing_from_, ServerCall::Terms{.timeout = 3s},
                     login->server_addresses, "", [&listing](const auto& outcome) {
                         listing.under_way = false;
                         if (const auto* reason = std::get_if<Disconnect>(&outcome)) {
                             listing.trouble = reason->sentence;
                         } else {
                             listing.servers = std::get<std::vector<ServerEntry>>(outcome);
                         }
                     });
}

void Backstage::visit(const Visiting& visiting) {
    leave_server();
    now_.phase = Phase::Connecting;
    now_.venue = visiting.venue;
    now_.server = visiting.venue == Venue::Remote ? visiting.options.server : "";
    now_.own_name = visiting.options.name;
    now_.trouble.reset();
    window_.show(now_);
    if (const auto started = try_to_visit(visiting); !started) {
        leave_server();
        now_.trouble = started.error();
    }
}

Result<void> Backstage::try_to_visit(Visiting visiting) {
    ClientOptions& options = visiting.options;
    if (visiting.venue != Venue::Remote) {
        options.known_as = visiting.venue == Venue::Practice ? "practice" : "hosted";
        auto server = OwnServer::start(std::filesystem::path(options.profile) / options.known_as,
                                       visiting.own_game);
        THRONG_TRY(server);
        own_server_ = std::move(*server);
        options.server = now_.address_for_friends = own_server_->address();
        options.server_key = own_server_->key();
    }
    auto setup = prepare_player(options, runtime_);
    THRONG_TRY(setup);
    setup->login.register_if_new = visiting.registers;
    setup->looks_for_matches = visiting.plays_on;
    setup->rest = kRest;
    setup->crowd = crowd_setup();
    listen_to(*setup);
    auto player = Player::start(runtime_, std::move(*setup), *this);
    THRONG_TRY(player);
    player_ = std::move(*player);
    visiting_ = visiting;
    backdrop_.reset();
    window_.crowd.clear();
    if (visiting.venue == Venue::Practice) {
        set_queued(true);
    }
    return {};
}

void Backstage::listen_to(PlayerSetup& setup) {
    setup.on_chat = [this](const std::string& name, const std::string& text) {
        change_social().add(
            {name.empty() ? ChatLine::Kind::Notice : ChatLine::Kind::Said, name, text});
    };
    setup.on_social_event = [this](const wire::SocialEvent& event) {
        change_social().apply(event);
    };
    setup.on_footage = [this](const wire::Footage& footage) {
        if (spectator_) {
            spectator_->receive(footage);
        }
    };
    setup.on_removed = [this](const std::string& reason) {
        const Error error = failure("you are out of the match: {}", reason);
        if (visiting_.plays_on) {
            notify(error);
        } else {
            now_.trouble = error;
        }
    };
    setup.on_outcome = [this](const MatchOutcome& outcome) { on_outcome(outcome); };
    setup.on_done = [this](const Result<void>& ending) { ending_ = ending; };
}

void Backstage::on_outcome(const MatchOutcome& outcome) {
    printer_.add(outcome);
    now_.results = std::make_shared<const Results>(
        Results{outcome, now_.match ? now_.match->tanks : std::vector<TankView>(), now_.names,
                record_before_match_});
}

void Backstage::leave_server() {
    spectator_.reset();
    replay_.reset();
    player_.reset();
    own_server_.reset();
    ending_.reset();
    was_logged_in_ = false;
    meter_ = {};
    now_ = {.trouble = now_.trouble, .listing = now_.listing};
}

Result<void> Backstage::finish() const {
    return printer_.finish(now_.trouble ? *now_.trouble : Result<void>());
}

void Backstage::walk(SocialPosition position) {
    if (player_) {
        player_->participant().move_to(position);
    }
}

void Backstage::type(const std::string& line) {
    if (!line.starts_with('/')) {
        notify(player_ ? player_->participant().say(line) : Result<void>());
    } else if (line == "/help") {
        notify(failure("/w NAME TEXT whispers, and /p TEXT speaks to your party"));
    } else if (const auto request = parse_social_command(line, {"/help"})) {
        ask(*request);
    } else {
        notify(request.error());
    }
}

void Backstage::ask(const wire::SocialRequest& request) {
    if (!player_) {
        return;
    }
    if (request.has_enter_lobby()) {
        set_queued(false);
    } else if (request.has_whisper()) {
        change_social().add(
            {ChatLine::Kind::Whisper, "to " + request.whisper().name(), request.whisper().text()});
    }
    notify(player_->participant().ask(request));
}

void Backstage::forget_invitation(const std::string& name) {
    std::erase(change_social().invitations, name);
}

void Backstage::set_queued(bool queued) {
    if (player_) {
        if (!queued) {
            leave_match();
        }
        player_->participant().set_queued(queued);
    }
}

void Backstage::leave_match() {
    if (player_) {
        visiting_.plays_on = false;
        player_->stand_down();
    }
}

void Backstage::dismiss_results() {
    now_.results.reset();
    if (now_.venue == Venue::Hosted) {
        open_lobby();
    }
}

void Backstage::open_lobby() {
    wire::SocialRequest request;
    wire::LobbyEntry& entry = *request.mutable_enter_lobby();
    entry.set_name(now_.own_name);
    entry.mutable_settings()->set_players(visiting_.own_game.players + visiting_.own_game.bots);
    entry.mutable_settings()->set_bot_fill(true);
    ask(request);
}

void Backstage::watch(MatchId match) {
    if (player_ && player_->match() == nullptr) {
        close_cinema();
        set_queued(false);
        spectator_.emplace(runtime_, player_->participant().link(), match, crowd_setup());
        replay_player()->on_tick = [this] { show_replay(); };
    }
}

void Backstage::open_replay(const std::filesystem::path& file) {
    const auto opened = ReplayFile::load(file);
    if (!opened) {
        now_.trouble = opened.error();
        return;
    }
    close_cinema();
    replay_.emplace(runtime_, opened->recorder.match, opened->recorder.issuer, crowd_setup(),
                    Playhead());
    replay_->add(opened->records);
    replay_->close();
    replay_->on_tick = [this] { show_replay(); };
}

void Backstage::close_cinema() {
    spectator_.reset();
    replay_.reset();
    backdrop_.reset();
    window_.crowd.clear();
    now_.cinema.reset();
    now_.match.reset();
}

ReplayPlayer* Backstage::replay_player() {
    return spectator_ ? &spectator_->replay_player() : replay_ ? &*replay_ : nullptr;
}

void Backstage::notify(const Result<void>& result) {
    if (!result) {
        change_social().add({ChatLine::Kind::Notice, "", result.error().message});
    }
}

// The window may still be reading the last one.
SocialState& Backstage::change_social() {
    const auto copy = std::make_shared<SocialState>(*now_.social);
    now_.social = copy;
    return *copy;
}

CrowdSetup Backstage::crowd_setup() const {
    return {backend_, [&feed = window_.crowd](Crowd& moved) { feed.publish(moved); }};
}

Controls Backstage::drive(const MatchView& view) {
    now_.match = view;
    now_.match_seen = std::chrono::steady_clock::now();
    window_.show(now_);
    return window_.controls();
}

void Backstage::show_replay() {
    const ReplayPlayer& shown = *replay_player();
    now_.cinema = {shown.playhead(),        shown.length(),
                   spectator_.has_value(),  shown.is_whole(),
                   shown.crowd_is_behind(), shown.fault() ? shown.fault()->message : ""};
    if (shown.view() != nullptr && !shown.view()->tanks.empty()) {
        if (!now_.match || now_.match->time != shown.view()->time) {
            now_.match_seen = std::chrono::steady_clock::now();
        }
        now_.match = *shown.view();
        now_.names = shown.names();
        now_.announcements = shown.referee()->announcements();
        now_.network.backend = shown.crowd()->backend();
        now_.network.crowd_step = shown.crowd()->step_time();
    }
    window_.show(now_);
}

void Backstage::look_at_player() {
    const Participant& participant = player_->participant();
    const Match* match = player_->match();
    const bool logged_in = participant.logged_in();
    if (std::exchange(now_.logged_in, logged_in) && !logged_in) {
        change_social().lose_server();
    }
    if (logged_in && !std::exchange(was_logged_in_, true) && now_.venue == Venue::Hosted) {
        open_lobby();
    }
    constexpr std::array kPhases{Phase::Connecting, Phase::Social, Phase::Limbo, Phase::Match};
    const Phase phase = kPhases.at(static_cast<size_t>(participant.space()));
    now_.phase = phase == Phase::Connecting && was_logged_in_ ? Phase::Lost : phase;
    now_.record = participant.record();
    now_.nearby = participant.nearby();
    now_.queued = participant.queued();
    now_.queue = participant.queue_status();
    meter_.read(player_->endpoint().traffic(), runtime_.now(), now_.network);
    if (match == nullptr) {
        now_.network.peers.clear();
        if (!spectator_ && std::exchange(now_.match, std::nullopt)) {
            window_.crowd.clear();
        }
        return;
    }
    if (spectator_) {
        close_cinema();
    }
    record_before_match_ = match->result() ? record_before_match_ : now_.record;
    now_.results.reset();
    now_.names = match->names();
    now_.announcements = match->referee().announcements();
    now_.network.peers = view_peers(*participant.group(), *match);
    now_.network.backend = match->crowd().runner().backend();
    now_.network.crowd_step = match->crowd().runner().step_time();
}

void Backstage::keep_backdrop() {
    if (!player_ && !replay_ && !backdrop_) {
        backdrop_.emplace(runtime_, crowd_setup());
    }
}

void Backstage::refresh() {
    if (ending_ && *ending_) {
        now_.finished = true;
    } else if (ending_) {
        now_.trouble = ending_->error();
        leave_server();
    }
    if (player_) {
        look_at_player();
    }
    keep_backdrop();
    window_.show(now_);
}

}  // namespace throng
