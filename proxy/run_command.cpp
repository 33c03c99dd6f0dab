// throng-proxy run: one agent's proxy, with JSON lines to the agent and sealed UDP to the team.

#include "proxy/commands.h"
#include "proxy/council/council_place.h"
#include "proxy/language/parser.h"
#include "proxy/language/warnings.h"
#include "proxy/lines/line_agent.h"
#include "proxy/lines/line_pipe.h"
#include "shared/log.h"
#include "shared/text.h"

namespace throng {
namespace {

/// The agent's lines wait in their pipe while this many of its updates are on their way.
constexpr size_t kMaxBacklog = 64;
constexpr Duration kBacklogInterval = 2ms;
/// After the end of input, how long to wait without progress for the team to take the rest.
constexpr Duration kLeavingPatience = 10s;

struct RunOptions {
    std::string file;
    CouncilPlace place;
    std::vector<std::string> hooks;
};

Result<void> check_hooks(const TeamProgram& program, const std::vector<std::string>& hooks) {
    std::vector<std::string> named;
    for (const auto& [name, role] : program.roles) {
        named.push_back(role.before);
    }
    for (const std::string& hook : hooks) {
        const auto matches = [&](const std::string& other) { return same_name(hook, other); };
        if (hook.empty() || std::none_of(named.begin(), named.end(), matches)) {
            const std::string* meant = closest(hook, named);
            return bad_input(
                "--hook: no role has 'before: {};'{}", hook,
                meant != nullptr && !meant->empty() ? "; did you mean '" + *meant + "'?" : "");
        }
    }
    return {};
}

Result<CouncilSetup> prepare(const RunOptions& options, Runtime& runtime) {
    auto program = load_team_program(options.file);
    THRONG_TRY(program);
    print_warnings(find_warnings(*program));
    THRONG_TRY(check_hooks(*program, options.hooks));
    return prepare_council(std::move(*program), options.place, runtime);
}

/// Feeds the agent's lines to the proxy, no faster than the team takes them.
class Conversation {
public:
    Conversation(AsioRuntime& runtime, const std::vector<std::string>& hooks)
        : runtime_(runtime),
          agent_([this](std::string_view line) { pipe_->write(line); }, hooks),
          timer_(runtime, [this] { go_on(); }) {}

    Result<void> hold(CouncilSetup setup) {
        auto council = Council::join(runtime_, std::move(setup), agent_);
        THRONG_TRY(council);
        council_ = std::move(*council);
        log::info("{} listens on {}", council_->proxy().name(),
                  council_->endpoint().socket().address().to_string());
        pipe_.emplace(runtime_, LinePipe::Callbacks{
                                    [this](auto lines, bool last) { take(std::move(lines), last); },
                                    [this](const Error& error) { end(error); }});
        agent_.greet(council_->proxy());
        runtime_.on_interrupt([this] { runtime_.stop(); });
        runtime_.run();
        return ending_;
    }

private:
    void take(std::vector<Result<std::string>> lines, bool last) {
        std::move(lines.begin(), lines.end(), std::back_inserter(lines_));
        input_ended_ = last;
        progressed_ = runtime_.now();
        go_on();
    }

    void go_on() {
        Proxy& proxy = council_->proxy();
        for (; !lines_.empty() && proxy.backlog() < kMaxBacklog; lines_.pop_front()) {
            agent_.read(proxy, lines_.front());
        }
        if (std::exchange(backlog_, proxy.backlog()) != proxy.backlog()) {
            progressed_ = runtime_.now();
        }
        if (lines_.empty() && !input_ended_) {
            pipe_->read_on();
        } else if (lines_.empty() && backlog_ == 0 && !proxy.deciding()) {
            end(agent_.first_error() ? *agent_.first_error() : Result<void>());
        } else if (input_ended_ && runtime_.now() - progressed_ > kLeavingPatience) {
            end(failure("the team has not taken the last {} updates", backlog_ + lines_.size()));
        } else {
            timer_.start(kBacklogInterval);
        }
    }

    void end(const Result<void>& ending) {
        ending_ = ending;
        runtime_.stop();
    }

    AsioRuntime& runtime_;
    std::optional<LinePipe> pipe_;
    LineAgent agent_;
    std::unique_ptr<Council> council_;
    std::deque<Result<std::string>> lines_;
    bool input_ended_ = false;
    size_t backlog_ = 0;
    TimePoint progressed_;
    Result<void> ending_;
    Timer timer_;
};

Result<void> run(const RunOptions& options) {
    AsioRuntime runtime;
    auto setup = prepare(options, runtime);
    THRONG_TRY(setup);
    return Conversation(runtime, options.hooks).hold(std::move(*setup));
}

}  // namespace

void add_run_command(Command& program) {
    const auto options = std::make_shared<RunOptions>();
    Command command = program.subcommand(
        "run", "Runs one agent's proxy: JSON lines on standard input and output, UDP to the team");
    command.text("file", options->file, "FILE", "The team program").required();
    command.text("--name", options->place.name, "MEMBER",
                 "Who this is, in place of the program's myself");
    command.text("--key-file", options->place.key_file, "FILE",
                 "The secret that all members share; made if missing");
    command.text("--bind", options->place.bind, "HOST:PORT",
                 "Where to listen, in place of this member's host and port");
    command.texts("--hook", options->hooks, "NAME", "A `before` hook that the agent answers");
    command.examples({"throng-proxy run examples/three-agents/fire.team --name wren",
                      R"(echo '{"set": {"fire.burning": true}}' | )"
                      "throng-proxy run examples/three-agents/fire.team --name heron"});
    command.on_run([options] { return run(*options); });
}

}  // namespace throng
