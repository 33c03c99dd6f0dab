#include "client/desktop/ui/network_panel.h"

#include "security/cheat/detector.h"

namespace throng::ui {
namespace {

void cell(const std::string& content, glm::vec3 colour = kWhite) {
    ImGui::TableNextColumn();
    ImGui::PushFont(ImGui::GetIO().Fonts->Fonts[static_cast<int>(Font::Small)]);
    ImGui::TextColored({colour.r, colour.g, colour.b, 1}, "%s", content.c_str());
    ImGui::PopFont();
}

void draw_peers(const std::vector<PeerView>& peers) {
    if (peers.empty() || !ImGui::BeginTable("peers", 5, ImGuiTableFlags_SizingStretchProp)) {
        return;
    }
    for (const char* title : {"Peer", "Route", "Round trip", "Loss", "Fraud index"}) {
        cell(title, kGrey);
    }
    for (const PeerView& peer : peers) {
        const bool linked = !peer.route.empty();
        cell(peer.name + (peer.is_super_peer ? " (super-peer)" : ""), team_ink(peer.team));
        cell(peer.is_self ? "you"
             : linked     ? peer.route
                          : "none",
             peer.is_self || linked ? kWhite : kAmber);
        cell(linked ? fmt::format("{:.1f} ms", 1000 * in_seconds(peer.quality.round_trip)) : "");
        cell(linked ? fmt::format("{:.0f}%", 100 * peer.quality.loss) : "");
        cell(peer.fraud_index ? fmt::format("{:.2f}", *peer.fraud_index)
             : linked         ? "not yet"
                              : "",
             peer.fraud_index >= cheat::Detector::kFlagged ? kAmber : kWhite);
    }
    ImGui::EndTable();
    ImGui::Separator();
}

}  // namespace

void draw_network_panel(const Situation& situation, int crowd_agents, const StageTimes& times) {
    const NetworkView& network = situation.network;
    const Panel panel("network", {0, 0}, {460, 0},
                      ImGuiWindowFlags_NoInputs | ImGuiWindowFlags_NoFocusOnAppearing,
                      {0, situation.match ? 0 : 90});
    draw_peers(network.peers);
    text(fmt::format("{:.1f} KiB/s up, {:.1f} down", network.bytes_up / 1024,
                     network.bytes_down / 1024),
         kWhite, Font::Small);
    if (situation.match) {
        text(fmt::format("{} agents on {}, {:.1f} ms a step", crowd_agents,
                         name_of(network.backend), 1000 * in_seconds(network.crowd_step)),
             kWhite, Font::Small);
    }
    text(fmt::format("{:.0f} frames a second", ImGui::GetIO().Framerate), kWhite, Font::Small);
    const auto ms = [&](FrameStage stage) {
        return 1000 * times.lately()[static_cast<size_t>(stage)];
    };
    using enum FrameStage;
    text(fmt::format(
             "CPU ms: input {:.1f}, scene {:.1f}, interface {:.1f}, record {:.1f}, wait {:.1f}",
             ms(Input), ms(Scene), ms(Interface), ms(Record), ms(Wait)),
         kGrey, Font::Small);
    text(fmt::format("Device ms: cull {:.1f}, crowd {:.1f}, world {:.1f}, overlay {:.1f}", ms(Cull),
                     ms(Crowd), ms(World), ms(Overlay)),
         kGrey, Font::Small);
}

}  // namespace throng::ui
