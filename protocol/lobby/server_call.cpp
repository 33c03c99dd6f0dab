#include "protocol/lobby/server_call.h"

#include "protocol/schema/lobby.pb.h"
#include "protocol/schema/messages.h"
#include "security/succession.h"
#include "shared/log.h"

namespace throng {

void ServerCall::call(const std::vector<Address>& addresses) {
    hang_up();
    dial_ = &endpoint_.dial({
        .paths = {addresses.begin(), addresses.end()},
        .certificate = terms.own_certificate,
        .timeout = std::min<Duration>(terms.timeout, DialRequest().timeout),
        .limits = {.timeout = terms.timeout, .closes_when_full = true},
        .version = terms.version,
        .vet = [this](const Credentials& credentials) { return vet(credentials); },
        .on_answer =
            [this](Connection& connection) {
                dial_ = nullptr;
                connection_ = &connection;
                connection.set_listener(*this);
            },
        .on_failure =
            [this](const Disconnect& reason) {
                dial_ = nullptr;
                callbacks_.on_lost(reason);
            },
    });
}

void ServerCall::redirect(const std::vector<Address>& addresses) {
    if (dial_ != nullptr) {
        dial_->set_paths({addresses.begin(), addresses.end()});
    }
}

void ServerCall::hang_up() {
    ready_ = false;
    history_timer_.stop();
    if (Dial* dial = std::exchange(dial_, nullptr)) {
        dial->cancel();
    }
    if (Connection* connection = std::exchange(connection_, nullptr)) {
        connection->close({DisconnectCode::Left, "it has logged out"});
    }
}

bool ServerCall::send(Channel channel, const wire::ToServer& message) {
    return ready_ && connection_->send(channel, serialise(message));
}

// Whether the issuer is one that we trust is settled once we can ask for its history.
std::optional<Disconnect> ServerCall::vet(const Credentials& credentials) const {
    const auto& certificate = credentials.certificate;
    if (!certificate || (certificate->role != Certificate::Role::Server &&
                         certificate->role != Certificate::Role::Master)) {
        return Disconnect{DisconnectCode::BadCertificate, "what answered is not a Throng server"};
    }
    // Either calendar may be the wrong one.
    const WallTime own = runtime_.wall_time();
    const auto verdict = certificate->check(
        certificate->issuer,
        terms.server_calendar ? std::min(own, terms.server_calendar->at(runtime_.now())) : own);
    if (verdict != Certificate::Verdict::Valid) {
        const bool expired = verdict == Certificate::Verdict::Expired;
        return Disconnect{DisconnectCode::BadCertificate,
                          fmt::format("its certificate {}{}", describe(verdict),
                                      expired ? "; check the date on both computers" : "")};
    }
    return std::nullopt;
}

void ServerCall::on_ready(Connection& connection) {
    const Certificate& certificate = *connection.credentials().certificate;
    if (terms.pinned_key.value_or(certificate.issuer) == certificate.issuer) {
        trust(certificate);
        return;
    }
    wire::ToServer question;
    question.set_key_history(true);
    std::ignore = connection.send(Channel::Reliable, serialise(question));
    history_timer_.start(terms.timeout);
}

void ServerCall::on_message(Connection& connection, ByteView message) {
    const auto parsed = parse<wire::ToClient>(message);
    const Certificate& certificate = *connection.credentials().certificate;
    if (parsed && ready_) {
        callbacks_.on_message(*parsed);
    } else if (parsed && history_timer_.running() &&
               leads_to(bytes_of(parsed->key_history().successions()), *terms.pinned_key,
                        certificate.issuer)) {
        log::info("the server's key has been rotated to {}", to_hex(certificate.issuer));
        trust(certificate);
    } else if (history_timer_.running()) {
        refuse_key();
    }
}

void ServerCall::on_relay_frame(Connection& /*connection*/, const RelayFrame& frame) {
    if (ready_) {
        callbacks_.on_relay(frame);
    }
}

void ServerCall::on_closed(Connection& /*connection*/, const Disconnect& reason) {
    connection_ = nullptr;
    hang_up();
    callbacks_.on_lost(reason);
}

void ServerCall::trust(const Certificate& certificate) {
    history_timer_.stop();
    terms.pinned_key = certificate.issuer;
    ready_ = true;
    callbacks_.on_ready(certificate);
}

void ServerCall::refuse_key() {
    const Disconnect reason{
        DisconnectCode::ServerKeyChanged,
        fmt::format(
            "its key is {}, not the expected {}, so someone may be impersonating it; if its "
            "operator confirms the key, pass that with --server-key",
            to_hex(connection_->credentials().certificate->issuer), to_hex(*terms.pinned_key))};
    hang_up();
    callbacks_.on_lost(reason);
}

}  // namespace throng
