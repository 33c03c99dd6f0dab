// All that the desktop client does on its network thread: looking for servers, being logged in to
// one, playing, and watching. It tells the window about it in Situations.
#pragma once

#include "client/desktop/backstage/backdrop.h"
#include "client/desktop/backstage/network_view.h"
#include "client/desktop/backstage/own_server.h"
#include "client/desktop/render/crowd_feed.h"
#include "client/launch.h"
#include "client/replay/spectator.h"

namespace throng {

struct Visiting {
    ClientOptions options;
    Venue venue = Venue::Remote;
    OwnGame own_game;  ///< Unless it is remote.
    bool registers = true;
    /// It plays one match after another unasked, as a command line has it.
    bool plays_on = false;
};

class Backstage final : private Pilot {
public:
    struct Window {
        std::function<void(const Situation&)> show;
        std::function<Controls()> controls;
        CrowdFeed& crowd;
    };

    Backstage(Runtime& runtime, Window window, CrowdOptions backend, bool prints_json);

    // What fails becomes the situation's trouble.
    void list_servers(const std::string& address);
    void visit(const Visiting& visiting);
    void leave_server();
    void dismiss_trouble() { now_.trouble.reset(); }
    /// The program's result.
    Result<void> finish() const;

    // These do nothing while we are on no server.
    void walk(SocialPosition position);
    /// A line of chat, or a command with its slash.
    void type(const std::string& line);
    void ask(const wire::SocialRequest& request);
    void forget_invitation(const std::string& name);
    void set_queued(bool queued);
    void leave_match();
    void dismiss_results();

    void watch(MatchId match);
    void open_replay(const std::filesystem::path& file);
    void close_cinema();
    /// Null while nothing is being watched.
    ReplayPlayer* replay_player();

private:
    Controls drive(const MatchView& view) override;

    Result<void> try_to_visit(Visiting visiting);
    void listen_to(PlayerSetup& setup);
    void on_outcome(const MatchOutcome& outcome);
    void open_lobby();
    void notify(const Result<void>& result);
    SocialState& change_social();
    CrowdSetup crowd_setup() const;
    void show_replay();
    void look_at_player();
    void keep_backdrop();
    void refresh();

    Runtime& runtime_;
    Window window_;
    CrowdOptions backend_;
    OutcomePrinter printer_;
    Situation now_;
    Visiting visiting_;
    bool was_logged_in_ = false;
    AccountRecord record_before_match_;
    std::optional<Result<void>> ending_;
    TrafficMeter meter_;

    std::unique_ptr<Endpoint> browsing_from_;
    std::optional<ServerBrowser> browser_;
    std::unique_ptr<OwnServer> own_server_;
    std::optional<Backdrop> backdrop_;
    std::unique_ptr<Player> player_;
    std::optional<Spectator> spectator_;
    std::optional<ReplayPlayer> replay_;
    Timer timer_;
};

}  // namespace throng
