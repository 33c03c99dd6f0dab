#include <nlohmann/json.hpp>

#include "protocol/lobby/limits.h"
#include "server/master/master.h"
#include "support/lobby.h"

namespace throng {
namespace {

testing::AssertionResult refused(const Guest& guest, DisconnectCode code,
                                 const std::string& words) {
    if (!guest.logged_out || guest.logged_out->code != code) {
        return testing::AssertionFailure()
               << (guest.logged_out ? guest.logged_out->sentence : "logged in");
    }
    return contains(guest.logged_out->sentence, words);
}

struct Login : testing::Test {
    Lobby lobby;
    LoginDetails wren = lobby.server.login_for("Wren");
};

TEST_F(Login, RegistersOnFirstUseAndChecksThePasswordFromThenOn) {
    const Guest& first = lobby.add(wren);
    EXPECT_EQ(first.participant->space(), Space::Social);
    wren.name = "wren";
    wren.password = [](const PublicKey&) { return "not the password"; };
    EXPECT_TRUE(
        refused(lobby.add(wren), DisconnectCode::WrongPassword, "wrong password for 'Wren'"));
    EXPECT_TRUE(first.participant->logged_in());
}

TEST_F(Login, AnUnknownNameIsNotRegisteredUnlessAsked) {
    wren.register_if_new = false;
    EXPECT_TRUE(
        refused(lobby.add(wren), DisconnectCode::UnknownAccount, "no account named 'Wren'"));
}

TEST_F(Login, BadNamesAndPasswordsAreRefusedWithTheRule) {
    for (const auto& [name, rule] : {std::pair<std::string, std::string>("", "1 to 32 bytes"),
                                     {std::string(33, 'n'), "1 to 32 bytes"},
                                     {"line\nbreak", "control characters"},
                                     {"caf\xe9", "UTF-8"},
                                     {" padded", "space"},
                                     {"\xe2\x80\x8b", "space"}}) {
        EXPECT_TRUE(
            refused(lobby.add(lobby.server.login_for(name)), DisconnectCode::BadLogin, rule));
    }
    wren.password = [](const PublicKey&) { return "short"; };
    EXPECT_TRUE(refused(lobby.add(wren), DisconnectCode::BadLogin, "8 to 256 bytes"));
}

TEST_F(Login, ASecondLoginReplacesTheFirst) {
    const Guest& first = lobby.add(wren);
    const Guest& second = lobby.add(wren);
    lobby.network.run_for(3s);
    EXPECT_TRUE(refused(first, DisconnectCode::Replaced, "somewhere else"));
    EXPECT_TRUE(second.participant->logged_in());
}

TEST_F(Login, TwoWhoRegisterOneNameAtOnceDoNotBothGetIt) {
    const Guest& first = lobby.guests.emplace_back(lobby.network, Conditions(), wren);
    wren.password = [](const PublicKey&) { return "another password"; };
    const Guest& second = lobby.add(wren);
    lobby.network.run_for(1s);
    EXPECT_EQ(first.logins + second.logins, 1);
    EXPECT_TRUE(
        refused(first.logins == 0 ? first : second, DisconnectCode::WrongPassword, "wrong"));
}

TEST_F(Login, AChangedKeyIsRefusedBeforeThePasswordIsAskedFor) {
    wren.pinned_key = PublicKey{1};
    wren.password = [](const PublicKey&) {
        ADD_FAILURE();
        return "";
    };
    EXPECT_TRUE(refused(lobby.add(wren), DisconnectCode::ServerKeyChanged,
                        to_hex(lobby.server.authority().signing_key())));
}

TEST_F(Login, AnExpiredServerCertificateIsRefusedAndARunningServerRenewsIt) {
    lobby.server.runtime()->shift_calendar(-24h * 8);
    lobby.network.run_for(2s);
    EXPECT_TRUE(
        refused(lobby.add(wren), DisconnectCode::BadCertificate, "expired; check the date"));
    lobby.server.runtime()->shift_calendar(0s);
    lobby.network.run_for(2s);
    EXPECT_EQ(lobby.add(wren).logins, 1);
}

TEST_F(Login, AServerThatIsDownIsNamedAsUnreachable) {
    lobby.server.stop(Exit::Crash);
    EXPECT_TRUE(refused(lobby.add(wren), DisconnectCode::Unreachable, "cannot reach the server"));
}

TEST_F(Login, ComesBackByItselfAfterARestart) {
    const Guest& guest = lobby.add(wren);
    lobby.server.stop(Exit::Crash);
    lobby.network.run_for(40s);
    EXPECT_EQ(guest.participant->space(), Space::Offline);
    lobby.server.start();
    lobby.network.run_for(2s);
    EXPECT_EQ(guest.logins, 2);
}

TEST_F(Login, FollowsARotatedKeyButNeverBack) {
    wren.pinned_key = lobby.server.authority().signing_key();
    LoginDetails ahead = lobby.server.login_for("Heron");
    lobby.server.rotate_key();
    lobby.server.rotate_key();
    ahead.pinned_key = lobby.server.authority().signing_key();
    EXPECT_TRUE(refused(lobby.add(ahead), DisconnectCode::ServerKeyChanged, "impersonating"));
    lobby.server.stop(Exit::Clean);
    lobby.server.start();
    wren.password = [&](const PublicKey& key) {
        EXPECT_EQ(key, ahead.pinned_key);
        return "a password";
    };
    EXPECT_EQ(lobby.add(wren).logins, 1);
}

TEST_F(Login, GuessesFromManyAddressesAreLimitedAndDoNotLockThePlayerOut) {
    Guest& owner = lobby.add(wren);
    wren.password = [](const PublicKey&) { return "a wrong guess"; };
    std::map<DisconnectCode, int> answers;
    for (int guess = 0; guess < 40; ++guess) {
        lobby.guests.emplace_back(lobby.network, Conditions(), wren);
    }
    lobby.network.run_for(1500ms);
    for (const Guest& guest : lobby.guests) {
        ++answers[guest.logged_out.value_or(Disconnect()).code];
    }
    EXPECT_EQ(answers[DisconnectCode::WrongPassword], 10);
    owner.participant->link().move_to(wren.server_addresses);
    lobby.network.run_for(300ms);
    EXPECT_EQ(owner.logins, 2);

    ask_as_operator(lobby.network, *lobby.server.master(), "reset-password", "wren");
    owner.participant->link().move_to(wren.server_addresses);
    lobby.network.run_for(30s);
    EXPECT_EQ(owner.logins, 2);  // Its ticket has gone with the old password.
}

TEST_F(Login, AFloodQueuesABoundedNumberOfHashesAndAPlayerPassesIt) {
    Guest& player = lobby.add(wren);
    for (int number = 0; number < 300; ++number) {
        lobby.guests.emplace_back(lobby.network, Conditions(),
                                  lobby.server.login_for(std::to_string(number)));
    }
    player.participant->link().move_to(wren.server_addresses);
    double most_waiting = 0;
    const auto all_in = [&] {
        Readings readings;
        lobby.server.master()->report(readings);
        for (const Readings::Number& number : readings.numbers) {
            most_waiting = number.name == std::string("throng_password_hashes_waiting")
                               ? std::max(most_waiting, number.value)
                               : most_waiting;
        }
        return std::all_of(lobby.guests.begin(), lobby.guests.end(),
                           [](const Guest& guest) { return guest.logins > 0; });
    };
    EXPECT_TRUE(lobby.network.run_until(all_in, 20s));
    EXPECT_EQ(player.logins, 2);
    EXPECT_GT(most_waiting, 0);
    EXPECT_LE(most_waiting, LoginService::kMaxWaiting);
}

TEST(LoginLimit, OneAddressGetsOnlySoManyAccountsAndConnections) {
    Lobby lobby({.accept_limits = {.connections_per_address = 3}, .registrations_per_hour = 1});
    const Conditions home{.nat = NatType::PortRestricted, .site = 1};
    EXPECT_EQ(lobby.add(home).logins + lobby.add(home).logins, 2);
    EXPECT_TRUE(refused(lobby.add(home), DisconnectCode::UnknownAccount, "too many new accounts"));
    for (const char* name : {"a", "b"}) {
        EXPECT_EQ(lobby.add(lobby.server.login_for(name)).logins, 1);
    }
    EXPECT_EQ(lobby.add(lobby.server.login_for("a"), home).logins, 1);
    EXPECT_TRUE(refused(lobby.add(lobby.server.login_for("b"), home), DisconnectCode::ServerBusy,
                        "from your address"));
}

TEST(LoginLimit, OneAddressCannotGuessPasswordsQuickly) {
    Lobby lobby({.logins_per_second = 0.25});
    const Conditions home{.nat = NatType::PortRestricted, .site = 1};
    for (int attempt = 0; attempt < 10; ++attempt) {
        lobby.guests.emplace_back(lobby.network, home,
                                  lobby.server.login_for(std::to_string(attempt)));
    }
    lobby.network.run_for(1s);
    EXPECT_EQ(std::count_if(lobby.guests.begin(), lobby.guests.end(),
                            [](const Guest& guest) { return guest.logins > 0; }),
              2);
    EXPECT_EQ(lobby.add().logins, 1);
}

TEST(SocialSpace, PlayersSeeAndHearEachOtherAndKeepAlivesHoldAnIdleLink) {
    Lobby lobby;
    Guest& a = lobby.add({.nat = NatType::Symmetric});
    Guest& b = lobby.add();
    a.participant->move_to({1234, 99999});
    lobby.network.run_for(5min);
    ASSERT_EQ(b.participant->nearby().size(), 1);
    EXPECT_EQ(b.participant->nearby()[0].name, "guest 1");
    EXPECT_EQ(b.participant->nearby()[0].sighting.position,
              (SocialPosition{1234, kSocialSpaceSize - 1}));
    ASSERT_TRUE(succeeds(a.participant->say("héllo <b>%s {}")));
    lobby.network.run_for(1s);
    EXPECT_EQ(b.chat, std::vector<std::string>{"guest 1: héllo <b>%s {}"});
    EXPECT_EQ(a.chat, b.chat);
    EXPECT_EQ(a.logins, 1);

    a.crash();
    lobby.network.run_for(kServerTimeout + 1s);
    EXPECT_TRUE(b.participant->nearby().empty());
}

TEST(SocialSpace, ChatHasLimitsAndSaysSo) {
    Lobby lobby;
    Guest& a = lobby.add();
    EXPECT_TRUE(fails_with(a.participant->say(std::string(401, 'x')), "1 to 400 bytes"));
    for (int line = 0; line < 9; ++line) {
        ASSERT_TRUE(succeeds(a.participant->say("spam")));
    }
    lobby.network.run_for(1s);
    ASSERT_EQ(a.chat.size(), 9);
    EXPECT_EQ(a.chat[7], "guest 1: spam");
    EXPECT_EQ(a.chat[8], ": not sent: the limit is 2 lines a second");
}

TEST(SocialSpace, APlayerSeesExactlyItsNearest) {
    Lobby lobby;
    for (int number = 0; number < 50; ++number) {
        lobby.add().participant->move_to({100 * number, 0});
    }
    lobby.network.run_for(1s);
    const auto& view = lobby.guests.back().participant->nearby();
    ASSERT_EQ(view.size(), kPlayersInView);
    EXPECT_EQ(view.front().name, "guest 18");
    EXPECT_EQ(view.back().name, "guest 49");
}

}  // namespace
}  // namespace throng
