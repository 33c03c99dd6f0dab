// throng-server admin: asks a master, with the operator's key.

#include <fmt/format.h>

#include "security/key_file.h"
#include "server/master/remote_master.h"
#include "server/operation/serve.h"
#include "shared/files.h"
#include "shared/json.h"
#include "shared/runtime/asio_runtime.h"
#include "shared/text.h"

namespace throng {
namespace {

namespace fs = std::filesystem;

struct Options {
    std::string data;
    std::string key;
    std::string server;
    std::string name;
    std::string reason;
    int most = 10000;
    bool json = false;
};

struct Verb {
    const char* command;
    const char* argument;  ///< In brackets if it may be left out.
    const char* summary;
};

constexpr std::array<Verb, 12> kVerbs{{
    {"status", nullptr, "Lists the social servers with their load"},
    {"players", nullptr, "Lists who is logged in, and where"},
    {"matches", nullptr, "Lists the matches that have no result yet"},
    {"kick", "PLAYER", "Puts a player out of its server and its match"},
    {"ban", "PLAYER", "Kicks a player, and keeps the account out"},
    {"unban", "PLAYER", "Lifts a ban"},
    {"evidence", "[PLAYER]",
     "Lists cheat reports and verdicts, the newest first; --json has the traces"},
    {"reset-password", "PLAYER", "Gives an account a new password, and prints it"},
    {"backup", "[NAME]", "Copies the live store into the master's DATA/backups"},
    {"restore", "NAME", "Replaces the store by a backup from there, after backing it up"},
    {"token", "SERVER", "Prints a token with which one social server can enrol under that name"},
    {"revoke", "SERVER", "Ends a social server's enrolment"},
}};

Result<std::vector<Destination>> find_masters(const Options& options, Runtime& runtime) {
    const auto noted = options.data.empty()
                           ? failure("")
                           : read_text_file(fs::path(options.data) / "address", 256);
    return resolve_destinations(runtime, !options.server.empty() ? options.server
                                         : noted                 ? std::string(trim(*noted))
                                                                 : "127.0.0.1:7777");
}

/// All pages.
Result<Json> ask(const Options& options, const std::string& command) {
    if (options.data.empty() && options.key.empty()) {
        return bad_input("give the master's --data folder, or its admin.key with --key");
    }
    const fs::path path =
        options.key.empty() ? fs::path(options.data) / "admin.key" : fs::path(options.key);
    const auto key = KeyFile::load(path);
    THRONG_TRY(key);
    const auto certificate = Certificate::decode(key->certificate);
    if (!certificate) {
        return bad_input("{} is not an admin.key", path.string());
    }
    AsioRuntime runtime;
    const auto masters = find_masters(options, runtime);
    THRONG_TRY(masters);
    if (masters->size() > 1 && (command == "backup" || command == "restore")) {
        return bad_input("a backup lies in the folder of one master; give --server only that one");
    }
    const auto endpoint = Endpoint::open(runtime, {}, Identity(key->seed));
    THRONG_TRY(endpoint);
    RemoteMaster master(runtime, **endpoint,
                        {*masters, {certificate->issuer, 2s, certificate}, 1h});
    Json rows = Json::array();
    for (bool more = true; more && std::ssize(rows) < options.most;) {
        wire::MasterRequest request;
        request.mutable_admin()->set_command(command);
        request.mutable_admin()->set_name(options.name.substr(0, 256));
        request.mutable_admin()->set_text(options.reason.substr(0, 256));
        request.mutable_admin()->set_skip(rows.size());
        wire::MasterReply reply;
        master.ask(request, [&](const wire::MasterReply& answer) {
            reply = answer;
            runtime.stop();
        });
        runtime.run();
        const Json page = Json::parse(reply.rows(), nullptr, false);
        if (!page.is_array()) {
            return Error{reply.reason(), reply.failure() == wire::MasterReply::REFUSED
                                             ? Error::Kind::BadInput
                                             : Error::Kind::Failure};
        }
        rows.insert(
            rows.end(), page.begin(),
            page.begin() + std::min<ptrdiff_t>(std::ssize(page), options.most - std::ssize(rows)));
        more = reply.more() && !page.empty();
    }
    return rows;
}

std::string as_text(const Json& value) {
    if (!value.is_array()) {
        return printable(value.is_string() ? value.get<std::string>() : value.dump());
    }
    std::vector<std::string> parts(value.size());
    std::transform(value.begin(), value.end(), parts.begin(), as_text);
    return fmt::format("{}", fmt::join(parts, ", "));
}

void print_table(const Json& rows) {
    if (rows.empty()) {
        fmt::print("none\n");
        return;
    }
    std::vector<std::string> lines(rows.size() + 1);
    for (const auto& column : rows.front().items()) {
        const std::string& key = column.key();
        if (key == "trace" || key == "document" || key == "signer") {
            continue;
        }
        std::vector<std::string> cells{key};
        size_t width = key.size();
        for (const Json& row : rows) {
            cells.push_back(as_text(row.value(key, Json())));
            width = std::max(width, cells.back().size());
        }
        for (size_t line = 0; line < lines.size(); ++line) {
            lines[line] += fmt::format("{:{}}", cells[line], width + 2);
        }
    }
    for (const std::string& line : lines) {
        fmt::print("{}\n", trim(line));
    }
}

}  // namespace

void add_admin_command(Command& program) {
    const auto options = std::make_shared<Options>();
    Command admin = program.subcommand("admin", "Looks after a running server or cluster");
    admin.examples({"throng-server admin status --data ./throng-data",
                    "throng-server admin ban wren --reason speeding --key admin.key --server "
                    "example.org:7777"});
    for (const Verb& verb : kVerbs) {
        const std::string name = verb.command;
        Command command = admin.subcommand(name, verb.summary);
        if (verb.argument != nullptr) {
            Option argument = command.text("name", options->name, verb.argument, "");
            if (verb.argument[0] != '[') {
                argument.required();
            }
        }
        if (name == "kick" || name == "ban") {
            command.text("--reason", options->reason, "TEXT", "The player is told it");
        } else if (verb.argument == nullptr || name == "evidence") {
            command.number("--most", options->most, 1, 10000000, "Rows");
        }
        command
            .text("--data", options->data, "DIR",
                  "The master's folder, for its admin.key and address")
            .environment("THRONG_DATA");
        command.text("--key", options->key, "FILE", "A copy of admin.key, in place of that")
            .environment("THRONG_ADMIN_KEY");
        command.text(
            "--server", options->server, "HOST:PORT",
            "The master, or several with commas; else as --data has it, or 127.0.0.1:7777");
        command.flag("--json", options->json, "Print the rows as JSON");
        command.on_run([options, name]() -> Result<void> {
            const auto rows = ask(*options, name);
            THRONG_TRY(rows);
            if (options->json) {
                print_json({{"rows", *rows}});
            } else {
                print_table(*rows);
            }
            return {};
        });
    }
}

}  // namespace throng
