#include "server/master/admin_service.h"

#include <fmt/chrono.h>

#include "protocol/lobby/limits.h"
#include "protocol/lobby/reports.h"
#include "protocol/schema/messages.h"
#include "protocol/transport/disconnect.h"
#include "security/digest.h"
#include "server/groups/group_record.pb.h"
#include "server/master/master.h"
#include "server/store/backup.h"
#include "shared/json.h"
#include "shared/log.h"
#include "shared/text.h"

namespace throng {
namespace {

namespace fs = std::filesystem;
using Reply = wire::MasterReply;

constexpr std::chrono::seconds kTokenLifetime = 24h;
constexpr size_t kMaxReasonBytes = 200;
constexpr size_t kMostPageBytes = 40 * 1024;
constexpr int kMostPageRows = 100;

std::string as_date(WallTime time, const char* format = "{:%Y-%m-%dT%H:%M:%SZ}") {
    return fmt::format(fmt::runtime(format),
                       fmt::gmtime(static_cast<std::time_t>(unix_seconds(time))));
}

/// As many of `rows` as fit a message.
Reply page_of(const std::vector<Json>& rows) {
    Json page = Json::array();
    for (size_t bytes = 0; page.size() < rows.size() && bytes < kMostPageBytes;) {
        page.push_back(rows[page.size()]);
        bytes += json_line(page.back()).size();
    }
    Reply reply;
    reply.set_rows(json_line(page));
    reply.set_more(page.size() < rows.size() || rows.size() >= kMostPageRows);
    return reply;
}

Result<Secrets> account_named(Store& store, const std::string& name) {
    const auto found = store.find_secrets(name);
    THRONG_TRY(found);
    if (!*found) {
        return bad_input("there is no account named '{}'", name);
    }
    return **found;
}

/// One request, inside a transaction.
struct Chore {
    using Rows = Result<std::vector<Json>>;

    Store& store;
    const wire::AdminRequest& request;
    WallTime now;
    const Liveness& liveness;
    Bytes token;
    int skip = static_cast<int>(std::min<uint32_t>(request.skip(), INT32_MAX));

    Rows status() const;
    Rows players() const;
    Rows matches() const;
    Rows evidence() const;
    Rows put_out() const;
    Rows make_token() const;
    Rows revoke() const;
};

Chore::Rows Chore::status() const {
    const auto servers = store.servers();
    THRONG_TRY(servers);
    std::vector<Json> rows;
    for (size_t index = skip; index < servers->size(); ++index) {
        const EnrolledServer& server = (*servers)[index];
        const bool up = liveness.is_alive(server) && server.pulse.capacity() > 0;
        const auto address = server.pulse.addresses().empty()
                                 ? std::nullopt
                                 : Address::decode(bytes_of(server.pulse.addresses(0)));
        rows.push_back({{"server", server.name},
                        {"state", !up                       ? "down"
                                  : server.pulse.draining() ? "draining"
                                                            : "up"},
                        {"address", address ? address->to_string() : ""},
                        {"players", up ? server.pulse.population() : 0},
                        {"capacity", server.pulse.capacity()},
                        {"last_pulse", as_date(server.pulsed)}});
    }
    return rows;
}

Chore::Rows Chore::players() const {
    const auto leases = store.leases(kMostPageRows, skip);
    THRONG_TRY(leases);
    std::vector<Json> rows;
    for (const auto& [id, server] : *leases) {
        const auto account = store.account(id);
        THRONG_TRY(account);
        rows.push_back({{"name", account->name()},
                        {"server", server},
                        {"rating", account->record().rating()},
                        {"matches_played", account->record().matches_played()},
                        {"money", account->record().money()}});
    }
    return rows;
}

Chore::Rows Chore::matches() const {
    const auto groups = store.open_groups("", INT64_MIN, kMostPageRows, skip);
    THRONG_TRY(groups);
    std::vector<Json> rows;
    for (const auto& [server, group] : *groups) {
        const auto record =
            parse<wire::GroupRecord>(bytes_of(group.record())).value_or(wire::GroupRecord());
        Json names = Json::array();
        for (const auto& member : record.members()) {
            if (member.seat() < static_cast<uint32_t>(record.seats_size())) {
                names.push_back(record.seats(static_cast<int>(member.seat())).name());
            }
        }
        rows.push_back({{"match_id", to_hex(group.match())},
                        {"server", server},
                        {"started", as_date(from_unix_seconds(
                                        std::clamp<int64_t>(record.since(), 0, int64_t{1} << 36)))},
                        {"seconds", record.settings().seconds()},
                        {"players", names}});
    }
    return rows;
}

Chore::Rows Chore::evidence() const {
    const auto accused = request.name().empty() ? Secrets() : account_named(store, request.name());
    THRONG_TRY(accused);
    const auto kept = store.evidence(accused->account, kMostPageRows, skip);
    THRONG_TRY(kept);
    std::vector<Json> rows;
    for (const wire::Evidence& one : *kept) {
        Json trace = Json::array();
        const auto document = one.reporter() != 0
                                  ? parse<wire::SignedReport>(bytes_of(one.document()))
                                  : std::nullopt;
        const auto report =
            document ? parse<wire::Report>(bytes_of(document->report())) : std::nullopt;
        const Accusation accusation =
            (report ? read_report(*report) : std::nullopt).value_or(Accusation());
        for (const cheat::Sighting& sighting : accusation.trace) {
            trace.push_back({sighting.time, sighting.x, sighting.y});
        }
        rows.push_back({{"time", as_date(from_unix_seconds(one.time()))},
                        {"match_id", to_hex(one.match())},
                        {"accused", one.accused_name()},
                        {"kind", one.reporter() != 0 ? "report" : "verdict"},
                        {"reporter", one.reporter_name()},
                        {"charge", one.charge()},
                        {"detail", one.detail()},
                        {"trace", trace},
                        {"document", to_hex(bytes_of(one.document()))},
                        {"signer", to_hex(bytes_of(one.signer()))}});
    }
    return rows;
}

Chore::Rows Chore::put_out() const {
    const auto account = account_named(store, request.name());
    THRONG_TRY(account);
    if (request.text().size() > kMaxReasonBytes || !is_plain_text(request.text())) {
        return bad_input("a reason is plain text of at most {} bytes", kMaxReasonBytes);
    }
    const std::string reason = request.text().empty() ? "no reason is given" : request.text();
    if (request.command() == "kick") {
        THRONG_TRY(store.order_out(account->account, raw(DisconnectCode::Kicked),
                                   "an operator has removed you: " + reason));
    } else if (request.command() == "ban") {
        THRONG_TRY(store.order_out(account->account, raw(DisconnectCode::Banned),
                                   "this account is banned: " + reason));
        THRONG_TRY(store.set_ban(account->account, reason));
    } else {
        THRONG_TRY(store.set_ban(account->account, ""));
    }
    return std::vector<Json>(1, {{"name", account->name}, {"done", request.command()}});
}

Chore::Rows Chore::make_token() const {
    THRONG_TRY(check_name(request.name()));
    if (request.name() == kLocalServer) {
        return bad_input("the name '{}' is kept for a server in one process with its master",
                         kLocalServer);
    }
    THRONG_TRY(store.add_token(digest_of({ByteView(token).last(kTokenSecretBytes)}), request.name(),
                               now + kTokenLifetime));
    return std::vector<Json>(1, {{"server", request.name()},
                                 {"token", to_hex(token)},
                                 {"expires", as_date(now + kTokenLifetime)}});
}

Chore::Rows Chore::revoke() const {
    const auto servers = store.servers();
    THRONG_TRY(servers);
    if (std::none_of(servers->begin(), servers->end(),
                     [&](const auto& one) { return one.name == request.name(); })) {
        return bad_input("no server named '{}' is enrolled", request.name());
    }
    THRONG_TRY(store.remove_server(request.name()));
    return std::vector<Json>(1, {{"server", request.name()}, {"done", "revoke"}});
}

Result<Reply> copy(const MasterSettings& settings, const wire::AdminRequest& request,
                   const std::string& stamp) {
    const fs::path name = request.name().empty() ? stamp + ".sqlite" : request.name();
    if (name != name.filename() || name.string().starts_with('.') ||
        !is_plain_text(request.name())) {
        return bad_input("name a file in the master's folder {}, without a path",
                         settings.backups.string());
    }
    const auto database = settings.open_database ? settings.open_database()
                                                 : bad_input("this master makes no backups");
    THRONG_TRY(database);
    std::error_code ignored;
    fs::create_directories(settings.backups, ignored);
    const fs::path file = settings.backups / name;
    Json row{{"file", file.string()}};
    if (request.command() == "backup") {
        THRONG_TRY(back_up(**database, file));
    } else if (!fs::is_regular_file(file, ignored)) {
        return bad_input("the master has no file {}", file.string());
    } else {
        const fs::path before = settings.backups / ("before-restore-" + stamp + ".sqlite");
        THRONG_TRY(back_up(**database, before));
        THRONG_TRY(restore(**database, file));
        row["what_was_there"] = before.string();
    }
    return page_of(std::vector<Json>(1, row));
}

}  // namespace

void AdminService::handle(const wire::AdminRequest& request, const ReplyTaker& done) {
    static const std::map<std::string, Chore::Rows (Chore::*)() const> tasks{
        {"status", &Chore::status},     {"players", &Chore::players},  {"matches", &Chore::matches},
        {"evidence", &Chore::evidence}, {"kick", &Chore::put_out},     {"ban", &Chore::put_out},
        {"unban", &Chore::put_out},     {"token", &Chore::make_token}, {"revoke", &Chore::revoke}};
    log::event(log::Level::Info, "admin",
               {{"command", request.command()}, {"name", request.name()}}, "an operator asks");
    if (request.command() == "reset-password") {
        reset_password(request, done);
        return;
    }
    if (request.command() == "backup" || request.command() == "restore") {
        copy_store(request, done);
        return;
    }
    const Bytes token = ByteWriter()
                            .append(settings_.authority.signing_key())
                            .append(runtime_.random_bytes<kTokenSecretBytes>())
                            .take();
    queue_.ask(
        [request, token, now = runtime_.wall_time(),
         liveness = pulses_.liveness()](Store& store) -> Result<Reply> {
            const auto task = tasks.find(request.command());
            if (task == tasks.end()) {
                return bad_input("this master does not know the command '{}'", request.command());
            }
            const auto rows = (Chore{store, request, now, liveness, token}.*task->second)();
            THRONG_TRY(rows);
            return page_of(*rows);
        },
        done);
}

void AdminService::reset_password(const wire::AdminRequest& request, const ReplyTaker& done) {
    const std::string password = to_hex(runtime_.random_bytes<10>());
    slow_worker().compute(
        [password, cost = settings_.password_cost] { return hash_password(password, cost); },
        [this, request, password, done](const Result<std::string>& hash) {
            queue_.ask(
                [request, password, hash](Store& store) -> Result<Reply> {
                    THRONG_TRY(hash);
                    const auto account = account_named(store, request.name());
                    THRONG_TRY(account);
                    THRONG_TRY(store.set_password(account->account, *hash));
                    THRONG_TRY(store.order_out(account->account, raw(DisconnectCode::Kicked),
                                               "an operator has reset your password"));
                    return page_of(
                        std::vector<Json>(1, {{"name", account->name}, {"password", password}}));
                },
                done);
        });
}

void AdminService::copy_store(const wire::AdminRequest& request, const ReplyTaker& done) {
    const std::string stamp =
        as_date(runtime_.wall_time(), "{:%Y%m%d-%H%M%S}-") + to_hex(runtime_.random_bytes<2>());
    slow_worker().compute([&settings = settings_, request,
                           stamp] { return reply_of(copy(settings, request, stamp)); },
                          done);
}

Worker& AdminService::slow_worker() {
    if (!slow_worker_) {
        slow_worker_ = runtime_.make_worker();
    }
    return *slow_worker_;
}

}  // namespace throng
