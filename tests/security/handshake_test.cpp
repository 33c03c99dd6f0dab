#include "security/initiator.h"
#include "security/password.h"
#include "security/responder.h"
#include "support/testing.h"
#include "tools/harness/network/virtual_runtime.h"

namespace throng {
namespace {

using Verdict = Certificate::Verdict;

const Identity kMaster(SecretKey({1}));
const Identity kServer(SecretKey({2}));
const Identity kClient(SecretKey({3}));
const WallTime kExpiry = from_unix_seconds(2000);

Certificate certificate_of(const Identity& holder) {
    return Certificate{.signing_key = holder.signing_key(),
                       .exchange_key = holder.exchange_keys().public_key,
                       .expires = kExpiry}
        .signed_by(kMaster);
}

TEST(Identity, AStoredSeedAlwaysGivesTheSameKeys) {
    EXPECT_EQ(to_hex(kMaster.signing_key()),
              "71161f066b9a5ed036934b84add9479d5766e1b7f05b8f334d54fbb425a484f2");
    EXPECT_EQ(to_hex(kMaster.exchange_keys().public_key),
              "68b2048da9cfc2080ac17a3f450a97637e3ac53d786e1f993bb5e36235abd725");
}

TEST(Identity, ASignatureHoldsForItsPurposeOnly) {
    const Signature signature = kClient.sign("a", bytes_of("text"));
    EXPECT_TRUE(verify_signature(kClient.signing_key(), "a", bytes_of("text"), signature));
    EXPECT_FALSE(verify_signature(kClient.signing_key(), "b", bytes_of("text"), signature));
    EXPECT_FALSE(verify_signature(kServer.signing_key(), "a", bytes_of("text"), signature));
}

TEST(Certificate, IsValidUntilItExpiresAndUnderItsMasterOnly) {
    const Certificate certificate = certificate_of(kServer);
    EXPECT_EQ(certificate.check(kMaster.signing_key(), kExpiry - 1s), Verdict::Valid);
    EXPECT_EQ(certificate.check(kMaster.signing_key(), kExpiry), Verdict::Expired);
    EXPECT_EQ(certificate.check(kClient.signing_key(), kExpiry - 1s), Verdict::Foreign);
}

TEST(Certificate, NoByteCanBeChanged) {
    const Bytes bytes = certificate_of(kServer).encode();
    ASSERT_EQ(bytes.size(), Certificate::kSize);
    for (size_t index = 0; index < bytes.size(); ++index) {
        Bytes changed = bytes;
        changed[index] ^= 2;
        const auto decoded = Certificate::decode(changed);
        EXPECT_TRUE(!decoded || decoded->check(kMaster.signing_key(), {}) != Verdict::Valid)
            << index;
    }
}

TEST(Password, IsHashedWithArgon2idAndASalt) {
    const std::string hash = *hash_password("correct horse", PasswordCost::minimal());
    EXPECT_TRUE(hash.starts_with("$argon2id$"));
    EXPECT_NE(hash, *hash_password("correct horse", PasswordCost::minimal()));
    EXPECT_TRUE(verify_password("correct horse", hash));
    EXPECT_FALSE(verify_password("Correct horse", hash));
}

struct Handshakes : testing::Test {
    static Responder::Origin origin(int number) {
        const Bytes address = ByteWriter().number(number, 4).take();
        return {address, address};
    }

    Initiator caller(const std::optional<Certificate>& certificate = std::nullopt,
                     uint16_t version = kProtocolVersion) {
        return {kClient, certificate, SessionId{7}, SecretKey(runtime.random_bytes<32>()), version};
    }

    /// Empty where there is no answer.
    Bytes answer(const Bytes& hello, int from) {
        Bytes reply =
            responder.answer_hello(*Packet::decode(hello), origin(from), certificate_of(kServer))
                .value_or(Bytes());
        EXPECT_LE(reply.size(), hello.size());
        return reply;
    }

    void flood() {
        for (int from = 1000; from < 3000; ++from) {
            answer(caller().hello(), from);
        }
    }

    Network network{1};
    VirtualRuntime runtime{network, network.add_host()};
    uint32_t last_id = 0;
    Responder responder{runtime, kServer, [this] { return SessionId{++last_id}; }};
};

TEST_F(Handshakes, OneSourceCannotFinishThemWithoutEnd) {
    flood();
    int finished = 0;
    for (int attempt = 0; attempt < 300; ++attempt) {
        const Initiator initiator = caller();
        const auto cookie = initiator.read_cookie(*Packet::decode(answer(initiator.hello(), 1)));
        if (const Bytes reply = answer(initiator.hello(cookie.value()), 1); !reply.empty()) {
            const Bytes finish = initiator.read_reply(*Packet::decode(reply)).value().finish;
            finished += responder.read_finish(*Packet::decode(finish), origin(1)) ? 1 : 0;
        }
    }
    EXPECT_EQ(finished, 4 * Responder::kProvenPerSource);
}

TEST_F(Handshakes, BothSidesProveTheirKeysAndShowTheirCertificates) {
    const Initiator initiator = caller(certificate_of(kClient));
    const auto reply = initiator.read_reply(*Packet::decode(answer(initiator.hello(), 1)));
    ASSERT_TRUE(reply);
    EXPECT_EQ(reply->credentials.certificate->signing_key, kServer.signing_key());
    EXPECT_FALSE(responder.read_finish(*Packet::decode(reply->finish), origin(2)));
    const auto accepted = responder.read_finish(*Packet::decode(reply->finish), origin(1));
    ASSERT_TRUE(accepted);
    EXPECT_EQ(accepted->credentials.certificate->signing_key, kClient.signing_key());
    EXPECT_EQ(accepted->keys.receiving.bytes, reply->keys.sending.bytes);
    EXPECT_FALSE(responder.read_finish(*Packet::decode(reply->finish), origin(1)));
}

TEST_F(Handshakes, SomeoneElsesCertificateIsOfNoUse) {
    const Initiator thief = caller(certificate_of(kServer));
    const auto reply = thief.read_reply(*Packet::decode(answer(thief.hello(), 1)));
    EXPECT_FALSE(responder.read_finish(*Packet::decode(reply->finish), origin(1)));
}

TEST_F(Handshakes, AShortHelloGetsNoAnswer) {
    Bytes hello = caller().hello();
    hello.pop_back();
    EXPECT_TRUE(answer(hello, 1).empty());
}

TEST_F(Handshakes, ARepeatedHelloGetsTheSameReplyAndNoMoreState) {
    const Bytes hello = caller().hello();
    EXPECT_EQ(answer(hello, 1), answer(hello, 1));
    EXPECT_EQ(responder.half_open_count(), 1);
}

TEST_F(Handshakes, UnderLoadOnlyACookieForThatAddressGetsAReply) {
    flood();
    EXPECT_EQ(responder.half_open_count(), Responder::kUnprovenPerSecond);
    const Initiator initiator = caller();
    const auto cookie = initiator.read_cookie(*Packet::decode(answer(initiator.hello(), 1)));
    ASSERT_TRUE(cookie);
    EXPECT_EQ(Packet::decode(answer(initiator.hello(*cookie), 2))->type, PacketType::Cookie);
    EXPECT_TRUE(initiator.read_reply(*Packet::decode(answer(initiator.hello(*cookie), 1))));

    network.run_for(2 * CookieMint::kPeriod);
    responder.drop_expired();
    EXPECT_EQ(responder.half_open_count(), 0);
    flood();
    EXPECT_EQ(Packet::decode(answer(initiator.hello(*cookie), 1))->type, PacketType::Cookie);
}

TEST_F(Handshakes, OneProvenAddressCannotFillTheTable) {
    flood();
    const size_t before = responder.half_open_count();
    for (int attempt = 0; attempt < 200; ++attempt) {
        const Initiator initiator = caller();
        answer(
            initiator.hello(*initiator.read_cookie(*Packet::decode(answer(initiator.hello(), 1)))),
            1);
    }
    EXPECT_EQ(responder.half_open_count(), before + Responder::kMaxHalfOpenPerSource);
}

TEST_F(Handshakes, AnotherVersionIsToldOursAndOnlyItsCallerBelievesThat) {
    const Initiator newer = caller(std::nullopt, kProtocolVersion + 1);
    const Bytes refusal = answer(newer.hello(), 1);
    EXPECT_EQ(newer.read_wrong_version(*Packet::decode(refusal)), kProtocolVersion);
    EXPECT_FALSE(caller().read_wrong_version(*Packet::decode(refusal)));
}

}  // namespace
}  // namespace throng
