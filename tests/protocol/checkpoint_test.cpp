#include "protocol/group/checkpoint.h"

#include "support/testing.h"

namespace throng {
namespace {

/// A log of three voters whose second entry repeats the list, and a checkpoint there.
struct SignedCheckpoints : testing::Test {
    static constexpr MatchId kOurMatch{5};

    SignedCheckpoints() {
        const Bytes voters =
            encode_voters({{PeerId{1}, Seat{0}}, {PeerId{2}, Seat{1}}, {PeerId{3}, Seat{2}}});
        for (const auto time : {0ms, 20000ms}) {
            chain.append(chain.linked({first_epoch_of(1) + 1, time, PeerId{1}, 0, true, voters}));
        }
        checkpoint = {chain.last(), chain.at(1).hash, {}, {1, 2, 3}};
    }

    std::vector<CheckpointSignature> signatures_of(std::initializer_list<uint8_t> peers,
                                                   MatchId match = kOurMatch) const {
        std::vector<CheckpointSignature> signatures;
        for (const uint8_t peer : peers) {
            const Identity identity(SecretKey({peer}));
            signatures.push_back(
                {Certificate{Certificate::Role::Peer, match, PeerId{peer}, identity.signing_key()}
                     .signed_by(server),
                 CheckpointSignature::make(identity, match, checkpoint.list.index,
                                           digest_of({checkpoint.encode()}))});
        }
        return signatures;
    }
    Result<Checkpoint> open(const std::vector<CheckpointSignature>& signatures) const {
        return open_signed_checkpoint(encode_signed_checkpoint(checkpoint.encode(), signatures),
                                      kOurMatch, server.signing_key());
    }

    Identity server{SecretKey({9})};
    LogChain chain{kOurMatch};
    Checkpoint checkpoint;
};

TEST_F(SignedCheckpoints, OpenWithAMajorityOfTheirVotersAndNoFewer) {
    const auto opened = open(signatures_of({1, 3}));
    ASSERT_TRUE(succeeds(opened));
    EXPECT_EQ(opened->list.hash, chain.last().hash);
    EXPECT_EQ(opened->game, checkpoint.game);

    EXPECT_TRUE(fails_with(open(signatures_of({1})), "majority"));
    EXPECT_TRUE(fails_with(open(signatures_of({1, 1})), "majority"));
    EXPECT_TRUE(fails_with(open(signatures_of({1, 4})), "majority"));
    EXPECT_TRUE(fails_with(open(signatures_of({1, 2}, MatchId{6})), "majority"));
}

TEST_F(SignedCheckpoints, DoNotOpenWithAnotherState) {
    const auto signatures = signatures_of({1, 2, 3});
    ++checkpoint.game.back();
    EXPECT_TRUE(fails_with(open(signatures), "majority"));
}

TEST_F(SignedCheckpoints, WithMadeUpVotersBelongToAnotherLog) {
    checkpoint.list.payload = encode_voters({{PeerId{1}, Seat{0}}});
    const auto opened = open(signatures_of({1}));
    ASSERT_TRUE(succeeds(opened));
    EXPECT_NE(opened->list.hash, chain.last().hash);
}

}  // namespace
}  // namespace throng
