// One server, and clients of both protocol versions.

#include "client/social/commands.h"
#include "server/groups/group_record.pb.h"
#include "server/server.h"
#include "support/lobby.h"

namespace throng {
namespace {

struct Versions : testing::Test {
    Guest& add(const std::string& name, uint16_t version) {
        LoginDetails login = lobby.server.login_for(name);
        login.version = version;
        return lobby.add(login);
    }
    void queue(std::initializer_list<Guest*> guests) {
        for (Guest* guest : guests) {
            guest->participant->set_queued(true);
        }
        lobby.network.run_for(3s);
    }
    /// Gives the last event that comes of it.
    wire::SocialEvent type(Guest& guest, const std::string& line) {
        return ask(guest, *parse_social_command(line));
    }
    wire::SocialEvent ask(Guest& guest, const wire::SocialRequest& request) {
        guest.social.clear();
        EXPECT_TRUE(succeeds(guest.participant->ask(request)));
        lobby.network.run_for(1s);
        return guest.social.empty() ? wire::SocialEvent() : guest.social.back();
    }
    static MatchId match_of(const Guest& guest) {
        return guest.group != nullptr ? guest.group->roster().match() : MatchId();
    }

    Lobby lobby{{.match_players = 3}};
    Guest& old_a = add("old-a", 1);
    Guest& old_b = add("old-b", 1);
    Guest& old_c = add("old-c", 1);
    Guest& new_a = add("new-a", 2);
    Guest& new_b = add("new-b", 2);
    Guest& new_c = add("new-c", 2);
};

TEST_F(Versions, EachHasItsOwnQueueAndCount) {
    queue({&old_a, &new_a, &old_b});
    EXPECT_EQ(old_a.participant->queue_status().first, 2);
    EXPECT_EQ(new_a.participant->queue_status().first, 1);
    queue({&new_b, &new_c, &old_c});
    EXPECT_EQ(old_a.participant->space(), Space::Action);
    EXPECT_EQ(new_a.participant->space(), Space::Action);
    EXPECT_EQ(match_of(old_a), match_of(old_c));
    EXPECT_NE(match_of(old_a), match_of(new_a));
}

TEST_F(Versions, AGapOrAFormerSeatGoesOnlyToTheMatchsVersion) {
    queue({&old_a, &old_b, &old_c});
    old_c.leave_group();
    Guest& updated = add("old-c", 2);
    queue({&new_a, &updated});
    EXPECT_EQ(new_a.group, nullptr);
    EXPECT_EQ(updated.group, nullptr);
    Guest& late = add("old-d", 1);
    queue({&late});
    EXPECT_EQ(match_of(late), match_of(old_a));
}

TEST_F(Versions, AMatchKeepsItsVersionOverARestartAndOneStoredWithoutIsOfTheFirst) {
    queue({&old_a, &old_b, &old_c, &new_a, &new_b, &new_c});
    lobby.server.stop(Exit::Crash);
    auto open = *lobby.server.store().open_groups("", INT64_MIN, 9);
    for (auto& [server, stored] : open) {
        auto record = parse<wire::GroupRecord>(bytes_of(stored.record())).value();
        record.set_version(record.version() == 1 ? 0 : record.version());
        stored.set_record(string_of(serialise(record)));
        stored.set_revision(stored.revision() + 1);
        ASSERT_TRUE(succeeds(lobby.server.store().save_group(server, stored)));
    }
    lobby.server.start();
    lobby.network.run_for(30s);
    for (const Guest& guest : lobby.guests) {
        EXPECT_EQ(guest.logins, 2);
        EXPECT_EQ(guest.participant->space(), Space::Action);
    }
}

TEST_F(Versions, APartyAndALobbyRefuseTheOtherAndSayWhy) {
    EXPECT_TRUE(contains(type(old_a, "/invite new-a").notice(),
                         "new-a uses protocol version 2 and your program uses 1"));
    type(old_a, "/invite old-b");
    EXPECT_TRUE(contains(type(add("old-b", 2), "/join old-a").notice(), "protocol version 1"));

    type(new_a, "/lobby den");
    EXPECT_TRUE(contains(type(old_a, "/lobby den").lobby_refusal(),
                         "the lobby 'den' uses protocol version 2"));
    wire::SocialRequest list;
    list.set_list_lobbies(true);
    EXPECT_EQ(ask(old_a, list).lobbies().lobbies_size(), 0);
    EXPECT_EQ(ask(new_b, list).lobbies().lobbies_size(), 1);
}

struct Watcher final : Participant::Listener {
    void on_footage(const wire::Footage& footage) override { is_refused = footage.ended(); }

    std::optional<bool> is_refused;
};

TEST_F(Versions, ASpectatorGetsOnlyFootageThatItCanRead) {
    queue({&old_a, &old_b, &old_c, &new_a, &new_b, &new_c});
    wire::SocialRequest list;
    list.set_list_matches(true);
    EXPECT_EQ(ask(add("new-d", 2), list).matches().matches_size(), 2);
    const wire::MatchList shown = ask(add("old-d", 1), list).matches();
    ASSERT_EQ(shown.matches_size(), 1);
    EXPECT_EQ(shown.matches(0).match(), raw(match_of(old_a)));

    const auto is_refused = [&](uint16_t version, const Guest& player) {
        VirtualRuntime runtime(lobby.network, lobby.network.add_host());
        const auto endpoint = *Endpoint::open(runtime, {}, Identity(SecretKey({42})));
        LoginDetails login = lobby.server.login_for("watcher");
        login.version = version;
        Watcher watcher;
        Participant spectator(runtime, *endpoint, login, {}, watcher);
        lobby.network.run_for(1s);
        wire::ToServer message;
        message.mutable_watch()->set_match(raw(match_of(player)));
        spectator.link().send(Channel::Reliable, message);
        lobby.network.run_for(1s);
        return watcher.is_refused.value();
    };
    EXPECT_TRUE(is_refused(1, new_a));
    EXPECT_FALSE(is_refused(2, new_a));
    EXPECT_TRUE(is_refused(1, new_a));  // Now the server holds its footage.
    EXPECT_FALSE(is_refused(2, old_a));
}

}  // namespace
}  // namespace throng
