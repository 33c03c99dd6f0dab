#include "security/certificate.h"

namespace throng {
namespace {

constexpr uint8_t kFormatVersion = 1;
constexpr std::string_view kPurpose = "throng certificate";

ByteWriter write_claims(const Certificate& certificate) {
    ByteWriter writer;
    writer.number(kFormatVersion, 1)
        .number(raw(certificate.role), 1)
        .number(raw(certificate.match), 8)
        .number(raw(certificate.peer), 2)
        .append(certificate.signing_key)
        .append(certificate.exchange_key)
        .number(unix_seconds(certificate.expires), 8)
        .append(certificate.issuer);
    return writer;
}

}  // namespace

std::optional<Certificate> Certificate::decode(ByteView bytes) {
    ByteReader reader(bytes);
    const auto version = reader.number<uint8_t>();
    const Certificate certificate{
        .role = reader.number<Role>(),
        .match = reader.number<MatchId>(),
        .peer = reader.number<PeerId>(),
        .signing_key = reader.array<32>(),
        .exchange_key = reader.array<32>(),
        .expires = from_unix_seconds(reader.number<int64_t>()),
        .issuer = reader.array<32>(),
        .signature = reader.array<64>(),
    };
    if (!reader.finished() || version != kFormatVersion) {
        return std::nullopt;
    }
    return certificate;
}

Bytes Certificate::encode() const {
    return write_claims(*this).append(signature).take();
}

Certificate Certificate::signed_by(const Identity& authority) const {
    Certificate certificate = *this;
    certificate.issuer = authority.signing_key();
    certificate.signature = authority.sign(kPurpose, write_claims(certificate).view());
    return certificate;
}

Certificate::Verdict Certificate::check(const PublicKey& authority, WallTime now) const {
    if (issuer != authority) {
        return Verdict::Foreign;
    }
    if (!verify_signature(authority, kPurpose, write_claims(*this).view(), signature)) {
        return Verdict::Forged;
    }
    return now < expires ? Verdict::Valid : Verdict::Expired;
}

const char* describe(Certificate::Verdict verdict) {
    constexpr std::array kWords{"is valid", "was issued by another master", "has a false signature",
                                "has expired"};
    return kWords[static_cast<size_t>(verdict)];
}

std::optional<Credentials> Credentials::from_handshake(const PublicKey& proven_key,
                                                       ByteView payload) {
    const auto certificate = Certificate::decode(payload);
    if (payload.empty() || (certificate && certificate->exchange_key == proven_key)) {
        return Credentials{proven_key, certificate};
    }
    return std::nullopt;
}

}  // namespace throng
