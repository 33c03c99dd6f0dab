#include "client/profile.h"

#include "shared/runtime/asio_runtime.h"
#include "support/testing.h"

namespace throng {
namespace {

struct Profiles : testing::Test {
    Result<Profile> open() { return Profile::open(folder / "p", runtime); }

    ScratchFolder folder;
    AsioRuntime runtime;
};

const std::string kFirstFormat = "version = 1\nseed = \"" + std::string(64, 'A') +
                                 "\"\n\n[[server]]\naddress = \"Example.org:7777\"\nkey = \"" +
                                 std::string(64, '1') +
                                 "\"\npassword = \"open sesame\"\n\n[[server.result]]\n"
                                 "match = \"00000000000001ff\"\nsigned = \"0a0b\"\n";

TEST_F(Profiles, KeepIdentityPinsPasswordsAndResults) {
    const PendingResults results{{MatchId{0xfedcba9876543210}, {1, 2, 3}}};
    SecretKey seed;
    std::string password;
    {
        Profile profile = *open();
        seed = profile.identity_seed();
        password = *profile.pin("Host:1", PublicKey{1}, runtime);
        ASSERT_TRUE(succeeds(profile.set_results("host:1", results)));
    }
    const Profile profile = *open();
    EXPECT_EQ(profile.identity_seed().bytes, seed.bytes);
    EXPECT_EQ(profile.find("HOST:1")->key, PublicKey{1});
    EXPECT_EQ(profile.find("host:1")->password, password);
    EXPECT_EQ(profile.find("host:1")->results, results);
}

TEST_F(Profiles, GiveEachServerItsOwnPasswordUnderAnyOfItsNames) {
    Profile profile = *open();
    const std::string password = *profile.pin("a:1", PublicKey{1}, runtime);
    EXPECT_NE(*profile.pin("b:1", PublicKey{2}, runtime), password);
    EXPECT_EQ(*profile.pin("alias:2", PublicKey{1}, runtime), password);
    EXPECT_EQ(*profile.pin("a:1", PublicKey{3}, runtime), password);
}

TEST_F(Profiles, OpenInFormatOneHoweverTheyWereSaved) {
    for (const std::string& saved : saved_forms(kFirstFormat)) {
        folder.write("p/profile.toml", saved);
        const auto profile = open();
        ASSERT_TRUE(succeeds(profile));
        EXPECT_EQ(profile->identity_seed().bytes[31], 0xaa);
        const Profile::Server& server = *profile->find("example.org:7777");
        EXPECT_EQ(server.password, "open sesame");
        EXPECT_EQ(server.results, (PendingResults{{MatchId{0x1ff}, {10, 11}}}));
    }
}

TEST_F(Profiles, ADamagedOrNewerOneIsNamedAndLeftAsItIs) {
    for (const auto& [text, message] :
         {std::pair<std::string, std::string>("version = 1\nseed = \"12\"\n",
                                              "profile.toml:2: 'seed' must be 64 hex"),
          {std::string(kFirstFormat).replace(std::string(kFirstFormat).find("open sesame"), 11, ""),
           "a password must be"},
          {"version = 2\nnew = true\n", "format version 2"},
          {"", "'version' is missing"}}) {
        const std::string path = folder.write("p/profile.toml", text);
        EXPECT_TRUE(fails_with(open(), message));
        EXPECT_EQ(read_bytes(path), text);
    }
}

}  // namespace
}  // namespace throng
