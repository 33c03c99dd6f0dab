#include "protocol/group/log_rules.h"

#include "protocol/group/decree.h"
#include "protocol/group/seal_check.h"
#include "protocol/schema/lobby.pb.h"
#include "support/testing.h"

namespace throng {
namespace {

const Identity kServer(SecretKey({9}));
constexpr MatchId kMatch{5};
constexpr Epoch kEpoch = first_epoch_of(1) + 1;
const std::vector<Voter> kVoters{{PeerId{1}, Seat{0}}, {PeerId{2}, Seat{1}}, {PeerId{3}, Seat{2}}};

struct Signer {
    explicit Signer(uint8_t number, MatchId match = kMatch, const Identity& issuer = kServer)
        : identity(SecretKey({number})),
          log_signer(
              kServer.signing_key(),
              Certificate{Certificate::Role::Peer, match, PeerId{number}, identity.signing_key()}
                  .signed_by(issuer),
              identity) {}

    Identity identity;
    LogSigner log_signer;
};

/// Peer 1 is the super-peer, and peer 2 has made one proposal.
struct SignedLog : testing::Test {
    SignedLog() {
        chain.append(made(one, {kEpoch, 0ms, PeerId{1}, 0, true, encode_voters(kVoters)}, true));
        chain.append(made(two, {kEpoch, 5ms, PeerId{2}, 1, false, {7}}, true));
        EXPECT_TRUE(checker.is_authentic(chain.at(1)) && checker.is_authentic(chain.at(2)));
    }

    LogEntry made(const Signer& signer, LogEntry entry, bool with_certificate = false) const {
        entry = chain.linked(std::move(entry));
        signer.log_signer.sign(entry, with_certificate);
        return entry;
    }
    std::string breach(const LogEntry& entry) {
        const char* found = breach_of_rules(chain, entry, &checker);
        return found != nullptr ? found : "none";
    }

    Signer one{1};
    Signer two{2};
    LogChain chain{kMatch};
    LogSigner checker{kServer.signing_key(), kMatch};
};

TEST_F(SignedLog, TakesAnEventOnlyFromItsAuthorAndInItsOrder) {
    const LogEntry next{kEpoch, 5ms, PeerId{2}, 2, false, {8}};
    EXPECT_EQ(breach(made(two, next)), "none");
    EXPECT_TRUE(contains(breach(made(one, next)), "signature"));
    LogEntry changed = made(two, next);
    changed.payload[0] ^= 1;
    EXPECT_TRUE(contains(breach(changed), "signature"));
    EXPECT_TRUE(contains(breach(chain.linked(chain.at(2))), "out of its order"));
    EXPECT_TRUE(contains(breach(made(two, {kEpoch, 5ms, PeerId{2}, 3})), "out of its order"));
    EXPECT_TRUE(contains(breach(made(two, {kEpoch, 4ms, PeerId{2}, 2})), "older"));
    chain.truncate_after(1);
    EXPECT_EQ(chain.last_serial(PeerId{2}), 0);
}

TEST_F(SignedLog, TakesCertificatesOfThisServerMatchAndPeerOnly) {
    const LogEntry first{kEpoch, 5ms, PeerId{3}, 1};
    EXPECT_NE(breach(made(Signer(3), first)), "none");
    EXPECT_NE(breach(made(Signer(3, MatchId{6}), first, true)), "none");
    EXPECT_NE(breach(made(Signer(3, kMatch, one.identity), first, true)), "none");
    EXPECT_NE(breach(made(one, first, true)), "none");
    EXPECT_EQ(breach(made(Signer(3), first, true)), "none");
}

TEST_F(SignedLog, LetsOnlyTheSuperPeerAnnounceAndChangeOneVoter) {
    const auto listing = [&](const std::vector<Voter>& voters, Epoch epoch = kEpoch) {
        return breach(made(one, {epoch, 5ms, PeerId{1}, 0, true, encode_voters(voters)}, true));
    };
    EXPECT_EQ(breach(made(one, {kEpoch, 5ms, PeerId{1}})), "none");
    EXPECT_TRUE(contains(breach(made(two, {kEpoch, 5ms, PeerId{2}})), "speaks as"));
    EXPECT_TRUE(contains(breach(made(two, {kEpoch + 1, 5ms, PeerId{2}}, true)), "without a list"));
    EXPECT_EQ(listing({kVoters[0], kVoters[2]}), "none");
    EXPECT_TRUE(contains(listing({kVoters[0]}), "several"));
    EXPECT_TRUE(contains(listing({kVoters[0]}, kEpoch + 1), "several"));
    EXPECT_TRUE(contains(listing({kVoters[0], kVoters[0], kVoters[1]}), "twice"));
    EXPECT_EQ(listing({kVoters[0]}, first_epoch_of(2)), "none");
}

TEST_F(SignedLog, ShowsTwoLogsOnlyByTwoSealsOfOneSuperPeer) {
    const Seal other = Seal::of(made(one, {kEpoch, 6ms, PeerId{1}}));
    const Seal framed = Seal::of(made(two, {kEpoch, 6ms, PeerId{1}}));
    SealCheck seals(chain, checker);
    seals.receive(PeerId{3}, other);
    chain.append(made(two, {kEpoch, 6ms, PeerId{2}, 2}));
    EXPECT_FALSE(seals.find_fork());  // Anyone could have put that entry there.
    chain.append(made(one, {kEpoch, 7ms, PeerId{1}}));

    SealCheck calm(chain, checker);
    calm.receive(PeerId{2}, framed);
    calm.receive(PeerId{3}, *calm.newest());
    EXPECT_FALSE(calm.find_fork());
    EXPECT_EQ(seals.find_fork().value().signer, PeerId{1});
}

TEST(Decree, OpensUnderTheServersKeyOnlyAndUnchanged) {
    wire::Decree message;
    message.set_generation(2);
    message.add_revoked(4);
    const Bytes bytes = Decree::sign(message, kServer);
    EXPECT_EQ(Decree::open(bytes, kServer.signing_key()).value().revoked, std::set{PeerId{4}});
    EXPECT_FALSE(Decree::open(bytes, Identity(SecretKey({1})).signing_key()));
    for (size_t index = 0; index < bytes.size(); ++index) {
        Bytes changed = bytes;
        changed[index] ^= 1;
        EXPECT_FALSE(Decree::open(changed, kServer.signing_key()));
        EXPECT_FALSE(Decree::open(ByteView(bytes).first(index), kServer.signing_key()));
    }
}

}  // namespace
}  // namespace throng
