#include "shared/text.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "shared/bytes.h"
#include "support/testing.h"

namespace throng {
namespace {

TEST(Text, DecodesEveryWayOfSavingAlike) {
    const std::string clean = "a = 1\n\nb = 2\n";
    for (const std::string& saved : saved_forms(clean)) {
        EXPECT_EQ(*decode_text(saved), clean);
    }
}

TEST(Text, DecodesUtf16BeyondTheBasicPlane) {
    EXPECT_EQ(*decode_text(std::string("\xff\xfe\xe9\x00\x3d\xd8\x26\xdc", 8)), "é🐦");
}

TEST(Text, RefusesALegacyCodePageAndNamesTheLine) {
    EXPECT_TRUE(fails_with(decode_text("one\ncaf\xe9\n"), "line 2: byte 0xe9"));
    EXPECT_EQ(*decode_file_text("# caf\xe9 \x96 5 \x80\r\n"), "# café – 5 €\n");
    EXPECT_TRUE(fails_with(decode_file_text("é\ncaf\xe9\n"), "line 2: byte 0xe9"));
    EXPECT_TRUE(fails_with(decode_file_text("one\n\x81"), "line 2: byte 0x81"));
    EXPECT_TRUE(
        fails_with(decode_text(std::string("\xff\xfe\x3d\xd8\x41\x00", 6)), "broken UTF-16"));
}

TEST(Text, PlainTextHasNoControlsOverlongFormsOrOverrides) {
    EXPECT_TRUE(is_plain_text("Zoë 🐦 <b>'\""));
    for (const char* bad :
         {"a\nb", "\x1b[2J", "\xc0\xaf", "\xed\xa0\x80", "\xc2\x9b", "\xe2\x82"}) {
        EXPECT_FALSE(is_plain_text(bad)) << printable(bad);
    }
    EXPECT_FALSE(is_plain_text(std::string{'\xe2', '\x80', '\xae'}));
    EXPECT_EQ(printable("é\n\xff"), "é\\x0a\\xff");
}

RC_GTEST_PROP(Text, AnyBytesBecomePlainWhenPrinted, (const std::string& bytes)) {
    RC_ASSERT(is_plain_text(printable(bytes)));
}

TEST(Text, FoldingJoinsCaseAndComposedAccents) {
    EXPECT_EQ(fold_case("ZOË"), fold_case("zoe\xcc\x88"));
    EXPECT_EQ(fold_case("Straße"), "strasse");
    EXPECT_NE(fold_case("zoe"), fold_case("zoë"));
}

TEST(Text, SuggestsTheNearestChoiceOrListsAll) {
    EXPECT_EQ(suggest("Flok2d", {"arena", "flock2d"}), "did you mean 'flock2d'?");
    EXPECT_EQ(suggest("tpo", {"who", "top"}), "did you mean 'top'?");
    EXPECT_EQ(suggest("xyzzy", {"arena", "flock2d"}), "choose from arena, flock2d");
}

RC_GTEST_PROP(Bytes, HexGoesThereAndBack, (const Bytes& bytes)) {
    RC_ASSERT(from_hex(to_hex(bytes)) == bytes);
}

TEST(Bytes, HexTakesEitherCaseAndNothingElse) {
    EXPECT_EQ(from_hex("aBcD"), (Bytes{0xab, 0xcd}));
    for (const char* bad : {"a", "abc", "zz", "ab cd"}) {
        EXPECT_FALSE(from_hex(bad)) << bad;
    }
}

TEST(Bytes, ReadingPastTheEndGivesZeroAndIsRemembered) {
    const Bytes bytes{1, 2, 3};
    ByteReader reader(bytes);
    EXPECT_EQ(reader.number<uint16_t>(), 0x0201);
    EXPECT_EQ(reader.number<uint16_t>(), 0);
    EXPECT_FALSE(reader.ok());
}

}  // namespace
}  // namespace throng
