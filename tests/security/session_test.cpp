#include "security/session.h"

#include <set>

#include "shared/random.h"
#include "support/testing.h"

namespace throng {
namespace {

struct Sessions : testing::Test {
    static SessionKeys keys(uint8_t sending, uint8_t receiving) {
        return {SecretKey({sending}), SecretKey({receiving})};
    }

    Bytes seal(const std::string& text) {
        const ByteView sealed = sender.seal(Content::Data, bytes_of(text), now, buffer);
        return {sealed.begin(), sealed.end()};
    }

    std::optional<std::string> open(ByteView datagram) {
        const auto opened = receiver.open(datagram, now, buffer);
        return opened ? std::optional(string_of(opened->payload)) : std::nullopt;
    }

    TimePoint now;
    DatagramBuffer buffer{};
    Session sender{SessionId{2}, keys(1, 2), now};
    Session receiver{SessionId{1}, keys(2, 1), now};
};

TEST_F(Sessions, SealingAddsTwentyThreeBytesAndHidesTheText) {
    const Bytes sealed = seal("attack at dawn");
    EXPECT_EQ(sealed.size(), 14 + 23);
    EXPECT_FALSE(contains(string_of(sealed), "dawn"));
    EXPECT_EQ(open(sealed), "attack at dawn");
}

TEST_F(Sessions, ADatagramCountsOnceAndOnlyForItsReceiver) {
    const Bytes sealed = seal("once");
    EXPECT_FALSE(sender.open(sealed, now, buffer));
    EXPECT_TRUE(open(sealed));
    EXPECT_FALSE(open(sealed));
}

TEST_F(Sessions, NoChangedBitOrCutIsAcceptedAndNoneSpoilsTheOriginal) {
    const Bytes sealed = seal("text");
    for (size_t bit = 0; bit < 8 * sealed.size(); ++bit) {
        Bytes changed = sealed;
        changed[bit / 8] ^= 1 << bit % 8;
        EXPECT_FALSE(open(changed)) << bit;
        EXPECT_FALSE(open(ByteView(sealed).first(bit / 8))) << bit;
    }
    EXPECT_EQ(open(sealed), "text");
}

TEST_F(Sessions, RekeyingLosesNothingThatIsOvertaken) {
    // More changes of key than the header's six bits can count.
    std::set<uint8_t> epochs;
    for (int round = 0; round < 150; ++round) {
        const Bytes before = seal("before");
        now += Session::kKeyLifetime;
        const Bytes after = seal("after");
        epochs.insert(after[0]);
        ASSERT_EQ(open(after), "after");
        ASSERT_EQ(open(before), "before");
        ASSERT_FALSE(open(before));
    }
    EXPECT_EQ(epochs.size(), 64);
}

TEST_F(Sessions, AnOldKeyIsForgotten) {
    const Bytes old = seal("old");
    now += Session::kKeyLifetime;
    ASSERT_TRUE(open(seal("new")));
    now += Session::kOldKeyGrace + 1s;
    EXPECT_FALSE(open(old));
}

TEST_F(Sessions, SurvivesLosingEverythingUnderOneKey) {
    now += Session::kKeyLifetime;
    seal("lost");
    now += Session::kKeyLifetime;
    EXPECT_EQ(open(seal("later")), "later");
}

TEST(ReplayWindow, AgreesWithASetOfEverythingSeen) {
    Random random(5);
    ReplayWindow window;
    std::set<uint32_t> seen;
    int highest = 0;
    for (int round = 0; round < 50000; ++round) {
        const int step = random.chance(0.002) ? random.between(0, 3000) : random.between(-1100, 30);
        const auto counter = static_cast<uint32_t>(std::max(highest + step, 0));
        const bool fresh = !seen.contains(counter) && step > -int{ReplayWindow::kSize};
        if (highest + step >= 0) {
            ASSERT_EQ(window.is_fresh(counter), fresh) << round;
        }
        if (window.is_fresh(counter)) {
            window.mark(counter);
            seen.insert(counter);
            highest = std::max(highest, static_cast<int>(counter));
        }
    }
}

}  // namespace
}  // namespace throng
