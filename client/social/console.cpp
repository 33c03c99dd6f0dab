#include "client/social/console.h"

#include "client/bots/bot_pilot.h"
#include "client/social/commands.h"
#include "client/social/wording.h"
#include "proxy/lines/line_pipe.h"
#include "shared/text.h"

namespace throng {
namespace {

/// Lines from a file go out no faster than the server takes them.
constexpr Duration kLineInterval = 500ms;
constexpr size_t kMostWaitingLines = 100;
constexpr Duration kTickInterval = 50ms;
constexpr Duration kWaitForLastAnswers = 1s;
/// Once the input has ended, nobody is there to wait for a server.
constexpr Duration kPatienceUnattended = 30s;

const std::vector<std::string> kOwnCommands{"/help",    "/me",      "/who",    "/queue",
                                            "/unqueue", "/servers", "/switch", "/quit"};
constexpr const char* kOwnHelp = R"(
/me, /who                         Your account; those nearby
/queue, /unqueue
/servers, /switch SERVER
/quit)";

class Console {
public:
    using Lines = std::vector<Result<std::string>>;

    explicit Console(AsioRuntime& runtime)
        : runtime_(runtime),
          pilot_(runtime.random_number()),
          pipe_(runtime, {.on_lines = [this](const Lines& lines, bool last) { take(lines, last); },
                          .on_output_failed = [this](const Error& error) { stop(error); }}),
          timer_(runtime, [this] { tick(); }) {}

    Result<void> run(PlayerSetup setup);

private:
    void show(const std::string& text) { pipe_.write(text + "\n"); }
    void stop(const Result<void>& ending) {
        ending_ = ending;
        runtime_.stop();
    }
    void take(const Lines& lines, bool last);
    void tick();
    Result<void> obey(std::string_view line);
    void browse(const std::string& wanted);

    AsioRuntime& runtime_;
    BotPilot pilot_;
    std::unique_ptr<Player> player_;
    LinePipe pipe_;
    std::deque<Result<std::string>> typed_;
    bool input_ended_ = false;
    bool wants_more_ = false;
    bool browsing_ = false;
    std::string server_;
    RateLimit pace_{1 / in_seconds(kLineInterval), 6};
    TimePoint busy_;
    TimePoint in_touch_;
    Result<void> ending_;
    Timer timer_;
};

Result<void> Console::run(PlayerSetup setup) {
    setup.looks_for_matches = false;
    setup.on_chat = [this](const std::string& name, const std::string& text) {
        show(name.empty() ? "* " + text : fmt::format("<{}> {}", name, text));
    };
    setup.on_social_event = [this](const wire::SocialEvent& event) {
        show(event.has_record() ? in_words(player_->participant().record()) : in_words(event));
    };
    setup.on_outcome = [this](const MatchOutcome& outcome) {
        show("* " + outcome_as_text(outcome));
    };
    setup.on_done = [this](const Result<void>& ending) { stop(ending); };
    auto player = Player::start(runtime_, std::move(setup), pilot_);
    THRONG_TRY(player);
    player_ = std::move(*player);
    runtime_.on_interrupt([this] { stop({}); });
    timer_.repeat(kTickInterval);
    runtime_.run();
    return ending_;
}

void Console::take(const Lines& lines, bool last) {
    input_ended_ = last;
    wants_more_ = !last;
    const bool lost = !server_.empty() && !player_->participant().logged_in();
    for (const Result<std::string>& line : lines) {
        if (lost && line && lower_case(trim(*line)) == "/quit") {
            stop({});
            return;
        }
        typed_.push_back(line);
    }
    if (lost && !lines.empty()) {
        show("* the server is lost; that waits until we are back, but /quit works");
    }
}

void Console::tick() {
    const Participant& participant = player_->participant();
    const TimePoint now = runtime_.now();
    if (typed_.size() < kMostWaitingLines && std::exchange(wants_more_, false)) {
        pipe_.read_on();
    }
    in_touch_ = participant.space() == Space::Offline ? in_touch_ : now;
    if (input_ended_ && !server_.empty() && now - in_touch_ > kPatienceUnattended) {
        stop(failure("the server is lost, and the input has ended"));
    }
    if (!participant.logged_in() || browsing_) {
        busy_ = now;
        return;
    }
    if (std::exchange(server_, participant.server_name()) != participant.server_name()) {
        show(fmt::format("* you are on the server '{}'; /help lists the commands", server_));
    }
    // Who is nearby is known after the first updates.
    if (!typed_.empty() && participant.social_updates() >= 2 && pace_.allow(now)) {
        const Result<void> done =
            typed_.front() ? obey(trim(*typed_.front())) : typed_.front().error();
        if (!done) {
            show("* " + printable(done.error().message));
        }
        typed_.pop_front();
        busy_ = now;
    }
    busy_ = typed_.empty() && participant.space() == Space::Social ? busy_ : now;
    if (input_ended_ && now - busy_ > kWaitForLastAnswers) {
        stop({});
    }
}

Result<void> Console::obey(std::string_view line) {
    Participant& participant = player_->participant();
    if (!line.starts_with('/')) {
        return line.empty() ? Result<void>() : participant.say(std::string(line));
    }
    std::string_view rest = line;
    const std::string command = lower_case(take_word(rest));
    if (command == "/help") {
        show(std::string(kSocialHelp) + kOwnHelp);
    } else if (command == "/me") {
        show(in_words(participant.record()));
    } else if (command == "/who") {
        std::string names;
        for (const NearbyPlayer& player : participant.nearby()) {
            names += (names.empty() ? "" : ", ") + player.name;
        }
        show("* nearby: " + (names.empty() ? "nobody" : names));
    } else if (command == "/queue" || command == "/unqueue") {
        participant.set_queued(command == "/queue");
        show(command == "/queue" ? "* you wait for a match" : "* you wait for no match");
    } else if (command == "/switch" && (rest.empty() || participant.group() != nullptr)) {
        return bad_input("{}", rest.empty() ? "name a server from /servers"
                                            : "you cannot switch during a match");
    } else if (command == "/servers" || command == "/switch") {
        browse(command == "/switch" ? take_word(rest) : "");
    } else if (command == "/quit") {
        stop({});
    } else {
        const auto request = parse_social_command(line, kOwnCommands);
        THRONG_TRY(request);
        return participant.ask(*request);
    }
    return {};
}

void Console::browse(const std::string& wanted) {
    browsing_ = true;
    player_->participant().link().list_servers(wanted, [this, wanted](const auto& outcome) {
        browsing_ = false;
        const auto* servers = std::get_if<std::vector<ServerEntry>>(&outcome);
        if (servers == nullptr || wanted.empty()) {
            show(servers != nullptr
                     ? in_words(*servers)
                     : "* there is no list: " + std::get<Disconnect>(outcome).sentence);
            return;
        }
        const auto found =
            std::find_if(servers->begin(), servers->end(), [&](const ServerEntry& server) {
                return fold_case(server.name) == fold_case(wanted) && server.takes_players();
            });
        if (found != servers->end()) {
            player_->participant().link().move_to(found->addresses);
        } else {
            show(fmt::format("* no server named '{}' takes players", printable(wanted)));
        }
    });
}

}  // namespace

Result<void> run_console(const ClientOptions& options) {
    AsioRuntime runtime;
    auto setup = prepare_player(options, runtime);
    THRONG_TRY(setup);
    setup->crowd.options = choose_backend_or_simd(options.backend);
    return Console(runtime).run(std::move(*setup));
}

}  // namespace throng
