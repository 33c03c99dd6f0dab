#include "protocol/lobby/roster_reader.h"

#include "protocol/lobby/limits.h"
#include "protocol/schema/lobby.pb.h"

namespace throng {
namespace {

std::optional<Voter> read_voter(const wire::Voter& message) {
    const Voter voter{static_cast<PeerId>(message.peer()), static_cast<Seat>(message.seat()),
                      static_cast<uint8_t>(message.team())};
    return voter.valid() ? std::optional(voter) : std::nullopt;
}

std::optional<Member> read_member(const wire::Member& message) {
    const auto voter = read_voter(message.voter());
    const auto key = array_of<32>(bytes_of(message.signing_key()));
    if (!voter || !key || !check_name(message.name())) {
        return std::nullopt;
    }
    Member member{*voter, message.name(), *key, {}, message.in_limbo()};
    for (const std::string& bytes : message.addresses()) {
        const auto address = Address::decode(bytes_of(bytes));
        if (address && address->is_unicast() && member.addresses.size() <= kMaxLocalAddresses) {
            member.addresses.push_back(*address);
        }
    }
    return member;
}

}  // namespace

std::optional<MatchSettings> read_settings(const wire::MatchSettings& message) {
    if (message.seconds() > kMaxMatchSeconds || message.crowd_agents() > kMaxMatchAgents ||
        message.bots() > kMaxMatchBots || message.crowd_model() >= kCrowdModels.size()) {
        return std::nullopt;
    }
    return MatchSettings{std::chrono::seconds(message.seconds()), message.crowd_agents(),
                         message.seed(), message.bots(), message.crowd_model()};
}

std::optional<std::pair<Roster, MatchSettings>> read_roster(const wire::Roster& message) {
    const auto certificate = Certificate::decode(bytes_of(message.certificate()));
    const auto settings = read_settings(message.settings());
    if (!certificate || raw(certificate->match) != message.match() ||
        message.members_size() > int{kMaxMembers} ||
        message.ruling().voters_size() > int{kMaxMembers} || !settings) {
        return std::nullopt;
    }
    Roster roster{*certificate,
                  {},
                  {message.ruling().generation(), {}},
                  {message.decree().begin(), message.decree().end()}};
    for (const wire::Member& listed : message.members()) {
        auto member = read_member(listed);
        if (!member) {
            return std::nullopt;
        }
        roster.members.push_back(std::move(*member));
    }
    for (const wire::Voter& listed : message.ruling().voters()) {
        const auto voter = read_voter(listed);
        if (!voter) {
            return std::nullopt;
        }
        roster.ruling.voters.push_back(*voter);
    }
    if (roster.find(roster.self()) == nullptr) {
        return std::nullopt;
    }
    return std::pair(std::move(roster), *settings);
}

}  // namespace throng
