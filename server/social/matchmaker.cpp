#include "server/social/matchmaker.h"

namespace throng {
namespace {

constexpr Duration kTickInterval = 20ms;
/// While nobody comes or goes, only tolerances and the running matches change.
constexpr Duration kQuietInterval = 200ms;
constexpr Duration kStatusInterval = 250ms;

Ticket ticket_of(const std::vector<Client*>& company) {
    Ticket ticket{static_cast<int>(company.size())};
    for (const Client* client : company) {
        ticket.rating += client->record.rating();
        ticket.round_trip = std::max(ticket.round_trip, client->connection.quality().round_trip);
    }
    ticket.rating /= ticket.size;
    return ticket;
}

}  // namespace

std::vector<Matches::Starter> line_up(const Companies& companies) {
    std::vector<Ticket> tickets(companies.size());
    std::transform(companies.begin(), companies.end(), tickets.begin(), ticket_of);
    const std::vector<int> teams = deal_teams(tickets);
    std::vector<Matches::Starter> starters;
    for (size_t i = 0; i < companies.size(); ++i) {
        for (Client* client : companies[i]) {
            starters.push_back({client, teams[i]});
        }
    }
    return starters;
}

Matchmaker::Matchmaker(Services& services, Matches& matches, const Parties& parties)
    : services_(services),
      matches_(matches),
      parties_(parties),
      timer_(services.runtime, [this] { tick(); }) {
    timer_.repeat(kTickInterval);
}

void Matchmaker::set_queued(Client& client, bool queued) {
    if (queued && client.group == nullptr &&
        since_.emplace(client.account, services_.runtime.now()).second) {
        queue_.push_back(&client);
        changed_ = untold_ = true;
    } else if (!queued && since_.erase(client.account) > 0) {
        std::erase(queue_, &client);
        untold_ = true;
    }
}

void Matchmaker::tick() {
    const TimePoint now = services_.runtime.now();
    if (!queue_.empty() && (changed_ || now - matched_ >= kQuietInterval) &&
        services_.account_lease.holds_lease() && !services_.draining) {
        changed_ = false;
        matched_ = now;
        fill_gaps(true);
        for (const auto& [version, count] : count_waiting()) {
            form_matches(version);
        }
        fill_gaps(false);
    }
    if (now - told_ >= kStatusInterval && std::exchange(untold_, false)) {
        told_ = now;
        wire::ToClient message;
        const auto waiting = count_waiting();
        message.mutable_queue()->set_needed(services_.settings.match_players);
        for (const Client* client : queue_) {
            message.mutable_queue()->set_waiting(waiting.at(client->version()));
            client->send(Channel::Reliable, message);
        }
    }
}

void Matchmaker::fill_gaps(bool own_seats_only) {
    for (Client* client : std::vector(queue_)) {
        Ticket ticket = ticket_of({client});
        ticket.waited = services_.runtime.now() - since_.at(client->account);
        const auto suits = [&](HostedGroup& group) {
            if (group.members().seat_of(client->account)) {
                return true;
            }
            return !own_seats_only && group.record().lobby().empty() &&
                   parties_.with(*client).size() == 1 &&
                   mismatch(ticket, {1, group.mean_rating(), ticket.round_trip}) <=
                       tolerance(ticket, services_.settings.matchmaking_patience);
        };
        if (HostedGroup* group = matches_.find_room(*client, suits)) {
            set_queued(*client, false);
            group->members().admit(*client, std::nullopt);
        }
    }
}

std::map<uint16_t, uint32_t> Matchmaker::count_waiting() const {
    std::map<uint16_t, uint32_t> counts;
    for (const Client* client : queue_) {
        ++counts[client->version()];
    }
    return counts;
}

void Matchmaker::form_matches(uint16_t version) {
    Companies companies;
    std::vector<Ticket> tickets;
    for (const Client* client : queue_) {
        const std::vector<Client*> party = parties_.with(*client);
        const auto is_ready = [this](const Client* member) {
            return since_.contains(member->account);
        };
        if (client->version() == version && party.front() == client &&
            std::all_of(party.begin(), party.end(), is_ready)) {
            companies.push_back(party);
            tickets.push_back(ticket_of(party));
            tickets.back().waited = services_.runtime.now() - since_.at(client->account);
        }
    }
    const ServerSettings& settings = services_.settings;
    for (std::vector<size_t> picked;
         !(picked = pick_match(tickets, settings.match_players, settings.matchmaking_patience))
              .empty();) {
        Companies playing;
        for (auto index = picked.rbegin(); index != picked.rend(); ++index) {
            playing.insert(playing.begin(), companies[*index]);
            companies.erase(companies.begin() + static_cast<ptrdiff_t>(*index));
            tickets.erase(tickets.begin() + static_cast<ptrdiff_t>(*index));
        }
        const std::vector<Matches::Starter> starters = line_up(playing);
        for (const Matches::Starter& starter : starters) {
            set_queued(*starter.client, false);
        }
        matches_.form(starters, nullptr);
    }
}

}  // namespace throng
