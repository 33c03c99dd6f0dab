#include <nlohmann/json.hpp>

#include "client/social/commands.h"
#include "client/social/wording.h"
#include "server/groups/rewards.h"
#include "server/server.h"
#include "support/lobby.h"

namespace throng {
namespace {

struct Social : testing::Test {
    /// Types a command, and gives what its player is told in the next second.
    std::string type(Guest& guest, const std::string& line) {
        heard(guest);
        const auto request = parse_social_command(line);
        if (!request) {
            return request.error().message;
        }
        EXPECT_TRUE(succeeds(guest.participant->ask(*request)));
        lobby.network.run_for(1s);
        return heard(guest);
    }
    static std::string heard(Guest& guest) {
        std::string text;
        for (const wire::SocialEvent& event : std::exchange(guest.social, {})) {
            text += in_words(event) + "\n";
        }
        return text;
    }
    /// a and b play c and d, and win.
    void play() {
        type(a, "/invite \"guest 2\"");
        type(b, "/join guest 1");
        ASSERT_TRUE(lobby.start_match());
        const auto team_of = [](const Guest& guest) {
            return guest.group->roster().find(guest.id())->voter.team;
        };
        ASSERT_EQ(team_of(a), team_of(b));
        MatchResult result{.score = {0, 0}};
        result.score[team_of(a)] = 1;
        for (Guest& guest : lobby.guests) {
            guest.participant->report(result);
        }
        lobby.network.run_for(1s);
        for (Guest& guest : lobby.guests) {
            guest.leave_group();
        }
    }
    std::string offer(Guest& guest, const std::string& terms) {
        return type(guest, "/offer " + terms).substr(8, 16);
    }

    Lobby lobby;
    Guest& a = lobby.add();
    Guest& b = lobby.add();
    Guest& c = lobby.add();
    Guest& d = lobby.add();
};

TEST_F(Social, AWhisperReachesOnePlayerAndAMuteOutlastsALogin) {
    type(a, "/w \"GUEST 2\" psst <b>");
    EXPECT_EQ(heard(b), "[whisper] <guest 1> psst <b>\n");
    EXPECT_EQ(heard(c), "");
    EXPECT_TRUE(contains(type(a, "/w nobody hello"), "no other player named 'nobody'"));
    EXPECT_EQ(type(b, "/mute guest 1"), "* on your mute list: guest 1\n");
    lobby.server.stop(Exit::Clean);
    lobby.server.start();
    lobby.network.run_for(3s);
    EXPECT_EQ(heard(b), "* on your mute list: guest 1\n");
    ASSERT_TRUE(succeeds(a.participant->say("hello all")));
    type(a, "/w \"guest 2\" psst");
    type(a, "/invite guest 2");
    type(a, "/offer \"guest 2\" for 1 money");
    type(a, "/offer \"guest 2\" for 2 money");
    EXPECT_EQ(heard(b), "");
    EXPECT_TRUE(b.chat.empty());
    EXPECT_EQ(c.chat.size(), 1);
    type(b, "/unmute guest 1");
    type(a, "/w \"guest 2\" again");
    EXPECT_NE(heard(b), "");
}

TEST_F(Social, APartyNeedsAnInvitationFitsATeamAndWaitsForAll) {
    EXPECT_TRUE(contains(type(c, "/join guest 1"), "has not invited you"));
    type(a, "/invite guest 3");
    EXPECT_EQ(type(c, "/join guest 1"), "* your party: guest 1, guest 3\n");
    EXPECT_TRUE(contains(type(a, "/invite guest 2"), "must fit a team"));
    EXPECT_TRUE(contains(type(c, "/invite guest 2"), "only guest 1"));
    EXPECT_EQ(type(c, "/p ready?"), "[party] <guest 3> ready?\n");
    EXPECT_EQ(heard(b), "");
    Guest& fifth = lobby.add();
    for (Guest* guest : {&a, &b, &d, &fifth}) {
        guest->participant->set_queued(true);
    }
    lobby.network.run_for(3s);
    EXPECT_EQ(b.group, nullptr);
    heard(a);
    c.participant.reset();
    lobby.network.run_for(3s);
    EXPECT_EQ(heard(a), "* your party: none\n");
    EXPECT_NE(a.group, nullptr);
}

TEST_F(Social, ALobbyHasItsPasswordItsSettingsAndItsBotsAndNoStrangers) {
    EXPECT_TRUE(contains(type(a, "/lobby Den password=owl players=5 seconds=90 bots"),
                         "1 of 5 players, 90 s"));
    EXPECT_TRUE(
        contains(type(b, "/lobbies"),
                 "lobby 'Den': 1 of 5 players, 90 s, bots fill up, with a password; guest 1"));
    EXPECT_TRUE(contains(type(b, "/lobby den"), "has another password"));
    EXPECT_TRUE(contains(type(c, "/lobby big players=17"), "1 to 16 players"));
    EXPECT_TRUE(contains(type(c, "/lobby x playrs=2"), "did you mean 'players'?"));
    type(b, "/lobby DEN password=owl players=2");
    type(c, "/lobby den password=owl");
    EXPECT_TRUE(contains(type(b, "/start"), "only the owner"));
    type(a, "/leave");
    type(b, "/start");
    ASSERT_EQ(c.participant->space(), Space::Action);
    EXPECT_EQ(c.settings.bots, 3);
    EXPECT_EQ(c.settings.length, 90s);
    c.leave_group();
    d.participant->set_queued(true);
    EXPECT_EQ(type(a, "/lobbies"), "* there are no lobbies\n");
    EXPECT_EQ(d.group, nullptr);
    type(c, "/lobby den");
    EXPECT_EQ(c.group->roster().match(), b.group->roster().match());
}

TEST_F(Social, AResultPaysMovesRatingsAndShowsOnTheLeaderboard) {
    play();
    const AccountRecord& winner = a.participant->record();
    EXPECT_EQ(std::tuple(winner.money, winner.experience, winner.rating, winner.items.size()),
              std::tuple(50, 250, 1016, 1));
    EXPECT_EQ(in_words(c.participant->record()),
              "* rating 984, won 0 of 1, 100 experience; you have 20 money");
    EXPECT_TRUE(type(d, "/top").starts_with("*   1. guest 1 "));
}

TEST_F(Social, ATradeIsOfTheOfferThatWasSeenAndOnlyForItsReceiver) {
    play();
    const std::string item = a.participant->record().items.begin()->first;
    const std::string cheap = offer(a, "\"guest 3\" 1 " + item + " for 5 money");
    type(a, "/offer \"guest 3\" 1 " + item + " for 15 money");
    const std::string dear = to_hex(c.social.back().offer().id());
    EXPECT_TRUE(contains(type(c, "/accept " + cheap), "no such offer"));
    EXPECT_TRUE(contains(type(d, "/accept " + dear), "no such offer"));
    EXPECT_TRUE(contains(type(a, "/accept " + dear), "no such offer"));
    EXPECT_TRUE(contains(type(c, "/accept " + dear), "the trade is done"));
    EXPECT_TRUE(contains(type(c, "/accept " + dear), "no such offer"));
    EXPECT_EQ(a.participant->record().money, 65);
    EXPECT_EQ(c.participant->record().items.at(item), 1);
    EXPECT_TRUE(contains(type(a, "/offer \"guest 3\" 1 " + item), "you have too little"));
    EXPECT_TRUE(contains(type(c, "/accept " + offer(a, "\"guest 3\" for 6 money")),
                         "guest 3 has too little money"));
    EXPECT_TRUE(contains(type(a, "/offer \"guest 3\" -1 money"), "not a whole number"));
}

TEST_F(Social, OnAFullDiskNothingIsAcknowledgedUntilItIsStored) {
    play();
    Database& database = lobby.server.store().database();
    ASSERT_TRUE(succeeds(database.run_script(
        "CREATE TABLE ballast (a); CREATE TRIGGER heavy AFTER INSERT ON trades "
        "BEGIN INSERT INTO ballast VALUES (zeroblob(99999)); END; PRAGMA max_page_count = 1")));
    EXPECT_EQ(type(c, "/accept " + offer(a, "\"guest 3\" 10 money")), "");
    Readings readings;
    lobby.server.master()->report(readings);
    EXPECT_TRUE(contains(readings.trouble, "disk is full"));
    ASSERT_TRUE(succeeds(database.run_script("PRAGMA max_page_count = 99999")));
    lobby.network.run_for(5s);
    EXPECT_TRUE(contains(heard(c), "the trade is done"));
    EXPECT_EQ(c.participant->record().money, 30);
    lobby.server.master()->report(readings = {});
    EXPECT_EQ(readings.trouble, "");
}

TEST(Rewards, AnUpsetMovesRatingsMoreAndAShortLobbyMatchPaysLittle) {
    wire::GroupRecord group;
    for (const int team : {0, 1}) {
        auto& seat = *group.add_seats();
        seat.set_team(team);
        seat.set_played(true);
        seat.set_rating(1000 + 400 * team);
    }
    wire::MatchResult result;
    result.add_score(1);
    result.add_score(0);
    EXPECT_EQ(credits_for(result, group)[0].rating(), 29);
    EXPECT_EQ(credits_for(result, group)[1].rating(), -29);
    group.set_lobby("den");
    group.mutable_settings()->set_seconds(6);
    const wire::Credit credit = credits_for(result, group)[0];
    EXPECT_EQ(std::tuple(credit.rating(), credit.money(), credit.item()), std::tuple(0, 1, ""));
}

TEST(Pairing, PrefersLikeRatingsAndLatenciesUntilPatienceEnds) {
    std::vector<Ticket> queue{{1, 1000, 20ms}, {1, 1600, 20ms}, {1, 1000, 250ms}};
    EXPECT_TRUE(pick_match(queue, 2, 20s).empty());
    queue.push_back({1, 1550, 40ms});
    EXPECT_EQ(pick_match(queue, 2, 20s), (std::vector<size_t>{1, 3}));
    queue[0].waited = 16s;
    EXPECT_EQ(pick_match(queue, 2, 20s), (std::vector<size_t>{0, 2}));
    queue[0].waited = 20s;
    EXPECT_EQ(pick_match(queue, 4, 20s).size(), 4);
}

TEST(Pairing, AlwaysFillsEvenTeamsWithoutPartingAParty) {
    Random random(1);
    int matched = 0;
    for (int round = 0; round < 300; ++round) {
        const int players = random.between(2, 16);
        std::vector<Ticket> queue(random.between(1, 20));
        for (Ticket& ticket : queue) {
            ticket = {random.chance(0.6) ? 1 : random.between(1, (players + 1) / 2),
                      random.between(800, 1400)};
        }
        std::vector<Ticket> picked;
        for (const size_t index : pick_match(queue, players, 0s)) {
            picked.push_back(queue[index]);
        }
        std::array<int, 2> sizes{};
        const std::vector<int> teams = deal_teams(picked);
        for (size_t i = 0; i < picked.size(); ++i) {
            sizes.at(teams[i]) += picked[i].size;
        }
        matched += picked.empty() ? 0 : 1;
        ASSERT_TRUE(picked.empty() ||
                    (sizes[0] + sizes[1] == players && std::abs(sizes[0] - sizes[1]) <= 1))
            << round;
    }
    EXPECT_GT(matched, 150);
    EXPECT_EQ(deal_teams(std::vector<Ticket>{{1, 1500}, {1, 900}, {1, 1400}, {1, 1000}}),
              (std::vector{0, 0, 1, 1}));
}

TEST(Matchmaking, WaitsForALikePlayerBeforeItTakesAFarOne) {
    Lobby lobby({.match_players = 2, .matchmaking_patience = 20s});
    const Guest& near = lobby.add();
    const Guest& far = lobby.add({.delay = 200ms});
    const Guest& also_near = lobby.add();
    for (const Guest& guest : lobby.guests) {
        guest.participant->set_queued(true);
        lobby.network.run_for(2s);
    }
    EXPECT_TRUE(near.group != nullptr && also_near.group != nullptr && far.group == nullptr);
}

}  // namespace
}  // namespace throng
