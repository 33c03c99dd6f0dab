#include "server/master/store_requests.h"

#include "protocol/lobby/limits.h"
#include "protocol/transport/disconnect.h"
#include "security/digest.h"
#include "server/master/master.h"

namespace throng {
namespace {

using Reply = wire::MasterReply;

constexpr size_t kMostGroupBytes = 24 * 1024;
constexpr int kLeaderboardPlaces = 100;

Result<void> enrol(Store& store, const Caller& caller, const wire::Start& start, WallTime now) {
    const auto known = store.find_server(caller.exchange_key);
    THRONG_TRY(known);
    const auto signing_key = array_of<32>(bytes_of(start.signing_key()));
    if (*known || !signing_key || (caller.address && start.token().empty())) {
        return {};
    }
    const auto name = caller.address ? store.take_token(digest_of({bytes_of(start.token())}), now)
                                     : std::string(kLocalServer);
    THRONG_TRY(name);
    if (name->empty()) {
        return bad_input(
            "the token is unknown, used or expired; make another with `throng-server admin token`");
    }
    return store.enrol(*name, caller.exchange_key, *signing_key);
}

/// One request of a server that has been identified.
struct Errand {
    Store& store;
    const MasterSettings& settings;
    const Caller& caller;
    const EnrolledServer& server;
    WallTime now;
    const Liveness& liveness;
    Reply reply{};

    Result<void> carry_out(const wire::MasterRequest& request);
    Result<void> take_pulse(wire::Pulse pulse);
    Result<void> list_groups(int64_t from);
    Result<void> check_out(const wire::Lease& lease);
    Result<void> tell_fate(const wire::FateQuery& query);
    Result<void> change_mute(const wire::MuteChange& change);
    Result<void> add_account(uint64_t id);
};

Result<void> Errand::carry_out(const wire::MasterRequest& request) {
    const auto keep = [](const auto& result, auto* field) -> Result<void> {
        THRONG_TRY(result);
        *field = *result;
        return {};
    };
    switch (request.kind_case()) {
    case wire::MasterRequest::kStart:
        reply.set_name(server.name);
        return store.start_server(server, request.incarnation());
    case wire::MasterRequest::kPulse:
        return take_pulse(request.pulse());
    case wire::MasterRequest::kOpenGroups:
        return list_groups(request.open_groups());
    case wire::MasterRequest::kCheckOut:
        return check_out(request.check_out());
    case wire::MasterRequest::kCheckIn:
        return store.check_in(server.name, request.check_in());
    case wire::MasterRequest::kSaveGroup:
        return store.save_group(server.name, request.save_group());
    case wire::MasterRequest::kSettle:
        THRONG_TRY(store.settle(server.name, request.settle(), now));
        return {};
    case wire::MasterRequest::kFate:
        return tell_fate(request.fate());
    case wire::MasterRequest::kEvidence:
        return store.keep_evidence(request.evidence(), now);
    case wire::MasterRequest::kTrade:
        return keep(store.trade(request.trade(), now), reply.mutable_reason());
    case wire::MasterRequest::kMute:
        return change_mute(request.mute());
    case wire::MasterRequest::kLeaderboard:
        return keep(store.leaderboard(kLeaderboardPlaces), reply.mutable_leaderboard());
    case wire::MasterRequest::kRead:
        return add_account(request.read().account());
    default:
        return bad_input("this master does not know the request; it may be older than its caller");
    }
}

Result<void> Errand::take_pulse(wire::Pulse pulse) {
    if (pulse.addresses_size() > int{kMaxLocalAddresses}) {
        return bad_input("a server has at most {} addresses", kMaxLocalAddresses);
    }
    if (pulse.addresses().empty() && caller.address) {
        pulse.add_addresses(string_of(caller.address->encode()));
    }
    THRONG_TRY(store.note_pulse(server.name, pulse, now));
    const auto orders = store.take_orders(server.name);
    THRONG_TRY(orders);
    reply.mutable_orders()->Add(orders->begin(), orders->end());
    const Certificate claims{.role = Certificate::Role::Server,
                             .signing_key = server.signing_key,
                             .exchange_key = server.exchange_key,
                             .expires = now + kCertificateLifetime};
    reply.set_certificate(string_of(claims.signed_by(settings.authority).encode()));
    reply.mutable_key_history()->set_successions(string_of(settings.key_history));
    return write_directory(store, liveness, *reply.mutable_servers());
}

Result<void> Errand::list_groups(int64_t from) {
    const auto groups = store.open_groups(server.name, from, 64);
    THRONG_TRY(groups);
    for (size_t i = 0; i < groups->size() && reply.ByteSizeLong() < kMostGroupBytes; ++i) {
        *reply.add_groups() = (*groups)[i].second;
    }
    return {};
}

// The ban is looked at again here, in one transaction with the lease that an order would end.
Result<void> Errand::check_out(const wire::Lease& lease) {
    THRONG_TRY(add_account(lease.account()));
    const auto secrets = store.find_secrets(reply.account().name());
    THRONG_TRY(secrets);
    if (const std::string ban = secrets->value_or(Secrets()).ban; !ban.empty()) {
        reply = failed(Reply::REFUSED, "this account is banned: " + ban);
        reply.set_code(raw(DisconnectCode::Banned));
        return {};
    }
    const auto free =
        store.check_out(server.name, lease, std::bind_front(&Liveness::has_lapsed, &liveness));
    THRONG_TRY(free);
    if (!*free) {
        reply.clear_account();
    }
    return {};
}

Result<void> Errand::tell_fate(const wire::FateQuery& query) {
    const auto state = store.match_status(MatchId{query.match()});
    THRONG_TRY(state);
    if (*state == MatchStatus::Open) {
        return {};
    }
    reply.mutable_fate()->set_match(query.match());
    reply.mutable_fate()->set_recorded(*state == MatchStatus::Recorded);
    return add_account(query.account());
}

Result<void> Errand::change_mute(const wire::MuteChange& change) {
    const auto current = store.is_current(change.lease());
    THRONG_TRY(current);
    const auto other = store.find_secrets(change.name());
    THRONG_TRY(other);
    if (!*current) {
        return bad_input("{}", kLoggedInElsewhere);
    }
    if (!*other || raw((*other)->account) == change.lease().account()) {
        return bad_input("there is no other account named '{}'", change.name());
    }
    THRONG_TRY(
        store.set_mute(AccountId{change.lease().account()}, (*other)->account, change.muted()));
    THRONG_TRY(add_account(change.lease().account()));
    if (reply.account().muted_size() > Store::kMaxMutes) {
        return bad_input("you can mute at most {} players", Store::kMaxMutes);
    }
    return {};
}

Result<void> Errand::add_account(uint64_t id) {
    auto account = store.account(AccountId{id});
    THRONG_TRY(account);
    *reply.mutable_account() = std::move(*account);
    return {};
}

}  // namespace

Result<std::variant<EnrolledServer, Reply>> identify(Store& store, const Caller& caller,
                                                     const wire::MasterRequest& request) {
    if (request.has_admin()) {
        return bad_input(
            "this master does not accept that admin key; take admin.key from its data folder "
            "again");
    }
    const auto server = store.find_server(caller.exchange_key);
    THRONG_TRY(server);
    if (!*server) {
        return failed(request.has_start() ? Reply::REFUSED : Reply::FORGOTTEN,
                      "this server is not enrolled, or has been revoked; give it a new --token "
                      "from `throng-server admin token`");
    }
    if (request.has_start() || (*server)->incarnation == request.incarnation()) {
        return **server;
    }
    return (*server)->incarnation == 0
               ? failed(Reply::FORGOTTEN, "the database has been restored from a backup")
               : failed(Reply::SUPERSEDED, "another process has started with this server's key");
}

Result<Reply> serve(Store& store, const MasterSettings& settings, const Caller& caller,
                    const wire::MasterRequest& request, WallTime now, const Liveness& liveness) {
    if (request.has_start()) {
        THRONG_TRY(enrol(store, caller, request.start(), now));
    }
    const auto known = identify(store, caller, request);
    THRONG_TRY(known);
    if (const auto* refusal = std::get_if<Reply>(&*known)) {
        return *refusal;
    }
    Errand errand{store, settings, caller, std::get<EnrolledServer>(*known), now, liveness};
    THRONG_TRY(errand.carry_out(request));
    return std::move(errand.reply);
}

Result<void> write_directory(Store& store, const Liveness& liveness, wire::ServerList& list) {
    const auto servers = store.servers();
    THRONG_TRY(servers);
    for (const EnrolledServer& server : *servers) {
        if (liveness.is_alive(server) && server.pulse.capacity() > 0 &&
            list.servers_size() < int{kMaxServers}) {
            wire::ServerList::Entry& entry = *list.add_servers();
            entry.set_name(server.name);
            *entry.mutable_addresses() = server.pulse.addresses();
            entry.set_population(server.pulse.population());
            entry.set_capacity(server.pulse.capacity());
            entry.set_draining(server.pulse.draining());
        }
    }
    return {};
}

}  // namespace throng
