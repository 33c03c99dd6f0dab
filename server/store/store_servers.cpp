#include "protocol/schema/messages.h"
#include "server/store/store.h"

namespace throng {
namespace {

const std::string kSelectServers =
    "SELECT name, exchange_key, signing_key, incarnation, pulsed, pulse FROM servers ";

EnrolledServer read_server(const Database::Row& row) {
    const auto key_in = [](const Database::Cell& cell) {
        return array_of<32>(bytes_of(cell.bytes)).value_or(PublicKey());
    };
    return {row[0].bytes,
            key_in(row[1]),
            key_in(row[2]),
            static_cast<uint64_t>(row[3].number),
            from_unix_seconds(row[4].number),
            parse<wire::Pulse>(bytes_of(row[5].bytes)).value_or(wire::Pulse())};
}

}  // namespace

Result<bool> Store::claim_authority(const PublicKey& signing_key,
                                    const std::function<bool(const PublicKey&)>& acceptable) {
    return database_->transaction([&]() -> Result<bool> {
        const auto noted = query("SELECT signing_key FROM authority");
        THRONG_TRY(noted);
        const auto before =
            noted->empty() ? std::nullopt : array_of<32>(bytes_of(noted->front()[0].bytes));
        if (before == signing_key || (before && !acceptable(*before))) {
            return before == signing_key;
        }
        THRONG_TRY(run("DELETE FROM authority", {}));
        THRONG_TRY(run("INSERT INTO authority VALUES (?1)", {signing_key}));
        return true;
    });
}

Result<void> Store::add_token(ByteView hash, const std::string& server, WallTime expires) {
    return run("INSERT INTO tokens VALUES (?1, ?2, ?3)", {hash, server, unix_seconds(expires)});
}

Result<std::string> Store::take_token(ByteView hash, WallTime now) {
    const auto rows = query("DELETE FROM tokens WHERE hash = ?1 AND expires > ?2 RETURNING server",
                            {hash, unix_seconds(now)});
    THRONG_TRY(rows);
    return rows->empty() ? "" : rows->front()[0].bytes;
}

Result<void> Store::enrol(const std::string& name, const PublicKey& exchange_key,
                          const PublicKey& signing_key) {
    // The lease of the server that it replaces must still run out.
    return database_->transaction([&]() -> Result<void> {
        THRONG_TRY(run("DELETE FROM servers WHERE exchange_key = ?1 AND name <> ?2",
                       {exchange_key, name}));
        return run(
            "INSERT INTO servers (name, exchange_key, signing_key) VALUES (?1, ?2, ?3) "
            "ON CONFLICT (name) DO UPDATE SET exchange_key = ?2, signing_key = ?3",
            {name, exchange_key, signing_key});
    });
}

Result<void> Store::remove_server(const std::string& name) {
    return database_->transaction([&]() -> Result<void> {
        for (const char* table : {"tokens", "orders", "leases"}) {
            THRONG_TRY(run(fmt::format("DELETE FROM {} WHERE server = ?1", table), {name}));
        }
        return run("DELETE FROM servers WHERE name = ?1", {name});
    });
}

Result<std::vector<EnrolledServer>> Store::servers() {
    const auto rows = query(kSelectServers + "ORDER BY name");
    THRONG_TRY(rows);
    std::vector<EnrolledServer> found(rows->size());
    std::transform(rows->begin(), rows->end(), found.begin(), read_server);
    return found;
}

Result<std::optional<EnrolledServer>> Store::find_server(const PublicKey& exchange_key) {
    const auto rows = query(kSelectServers + "WHERE exchange_key = ?1", {exchange_key});
    THRONG_TRY(rows);
    return rows->empty() ? std::nullopt : std::optional(read_server(rows->front()));
}

Result<void> Store::start_server(const EnrolledServer& server, uint64_t incarnation) {
    if (server.incarnation == incarnation) {
        return {};
    }
    return database_->transaction([&]() -> Result<void> {
        THRONG_TRY(run("DELETE FROM leases WHERE server = ?1", {server.name}));
        THRONG_TRY(run("DELETE FROM orders WHERE server = ?1 AND lease <> 0", {server.name}));
        return run("UPDATE servers SET incarnation = ?1 WHERE name = ?2",
                   {key(incarnation), server.name});
    });
}

Result<void> Store::note_pulse(const std::string& server, const wire::Pulse& pulse, WallTime now) {
    return run("UPDATE servers SET pulsed = ?1, pulse = ?2 WHERE name = ?3",
               {unix_seconds(now), serialise(pulse), server});
}

}  // namespace throng
