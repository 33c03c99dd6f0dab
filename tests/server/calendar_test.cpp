// Calendars that jump by hours, either way. cluster_test.cpp has those of masters.

#include "server/server.h"
#include "support/lobby.h"

namespace throng {
namespace {

struct CalendarJump : testing::TestWithParam<int> {
    std::chrono::seconds jump() const { return 1h * GetParam(); }

    /// Replaces b by a newcomer, whom a must accept, and has the result recorded.
    void expect_match_goes_on() {
        b.leave_group();
        Guest& late = lobby.add();
        late.participant->set_queued(true);
        lobby.network.run_for(8s);
        ASSERT_EQ(late.participant->space(), Space::Action);
        EXPECT_EQ(a.group->mesh().connected_peers(), std::vector{late.id()});
        a.participant->report({.score = {1, 0}});
        late.participant->report({.score = {1, 0}});
        lobby.network.run_for(1s);
        EXPECT_EQ(a.recorded, true);
    }
    uint32_t seconds_left() {
        a.ask([](auto& request) { request.set_list_matches(true); });
        lobby.network.run_for(100ms);
        return a.social.back().matches().matches().at(0).seconds_left();
    }

    Lobby lobby{{.match_players = 2, .match_seconds = 100}};
    Guest& a = lobby.add();
    Guest& b = lobby.add();
};

TEST_P(CalendarJump, OnAClientThatWaits) {
    a.runtime.shift_calendar(jump());
    ASSERT_TRUE(lobby.start_match());
    expect_match_goes_on();
}

TEST_P(CalendarJump, OnAClientInAMatchThatThenLogsInAgain) {
    ASSERT_TRUE(lobby.start_match());
    a.runtime.shift_calendar(jump());
    lobby.block_server(a);
    lobby.network.run_for(8s);
    lobby.block_server(a, -1);
    ASSERT_TRUE(lobby.network.run_until([&] { return a.logins == 2; }, 5s));
    expect_match_goes_on();
}

TEST_P(CalendarJump, OnTheServerWhilePlayersWait) {
    lobby.server.runtime()->shift_calendar(jump());
    ASSERT_TRUE(lobby.start_match());
    expect_match_goes_on();
}

TEST_P(CalendarJump, OnTheServerInAMatch) {
    ASSERT_TRUE(lobby.start_match());
    lobby.server.runtime()->shift_calendar(jump());
    lobby.network.run_for(10s);
    EXPECT_NEAR(seconds_left(), 89, 2);
    expect_match_goes_on();
}

TEST_P(CalendarJump, ThatSetsTheServerRightIsStoredForItsNextStart) {
    lobby.server.runtime()->shift_calendar(jump());
    ASSERT_TRUE(lobby.start_match());
    lobby.server.runtime()->shift_calendar(0s);
    lobby.network.run_for(10s);
    lobby.server.stop(Exit::Clean);
    lobby.server.start();
    lobby.network.run_for(10s);
    EXPECT_NEAR(seconds_left(), 79, 2);
    expect_match_goes_on();
}

INSTANTIATE_TEST_SUITE_P(Hours, CalendarJump, testing::Values(-30, -2, 2, 30));

TEST(CalendarLeap, BeyondTheResultDeadlineGivesNoMatchUp) {
    Lobby lobby({.match_players = 1});
    Guest& guest = lobby.add();
    ASSERT_TRUE(lobby.start_match());
    lobby.server.runtime()->shift_calendar(24h * 30);
    lobby.network.run_for(2s);
    guest.participant->report({.score = {1, 0}});
    lobby.network.run_for(1s);
    EXPECT_EQ(guest.recorded, true);
}

}  // namespace
}  // namespace throng
