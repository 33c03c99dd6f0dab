// What a client knows of its social life, from the server's events. Texts are as they came.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "protocol/schema/social.pb.h"

namespace throng {

struct ChatLine {
    enum class Kind { Said, Whisper, Party, Notice };

    Kind kind;
    std::string name;
    std::string text;
};

struct SocialState {
    static constexpr size_t kMostLines = 200;
    /// Of invitations, and of offers.
    static constexpr size_t kMostOpen = 8;

    void add(ChatLine line);
    void apply(const wire::SocialEvent& event);
    /// Parties, lobbies and offers end with a login.
    void lose_server();

    std::deque<ChatLine> chat;
    uint64_t lines = 0;              ///< That there have been in all.
    uint64_t calls = 0;              ///< Whispers, invitations and offers, likewise.
    std::vector<std::string> party;  ///< The leader first.
    std::deque<std::string> invitations;
    std::set<std::string> muted;
    wire::LobbyState lobby;  ///< Without a name while we are in none.
    wire::LobbyList lobbies;
    wire::MatchList matches;
    wire::Leaderboard leaderboard;
    std::deque<wire::Offer> offers;
};

}  // namespace throng
