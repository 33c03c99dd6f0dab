#include "protocol/lobby/server_browser.h"

#include "protocol/lobby/limits.h"
#include "protocol/schema/lobby.pb.h"
#include "shared/text.h"

namespace throng {
namespace {

constexpr Duration kLongestPing = 1500ms;
/// A full server counts as this much farther away than an empty one.
constexpr Duration kCostOfFullness = 40ms;

double fullness_of(const ServerEntry& server) {
    return server.draining ? 2
                           : static_cast<double>(server.population) / std::max(server.capacity, 1U);
}

ServerEntry read_entry(const wire::ServerList::Entry& listed) {
    ServerEntry server{printable(listed.name().substr(0, kMaxNameBytes)),
                       {},
                       listed.population(),
                       listed.capacity(),
                       listed.draining()};
    for (const std::string& bytes : listed.addresses()) {
        const auto address = Address::decode(bytes_of(bytes));
        if (address && address->is_unicast() && server.addresses.size() < kMaxLocalAddresses) {
            server.addresses.push_back(*address);
        }
    }
    return server;
}

}  // namespace

ServerBrowser::ServerBrowser(Runtime& runtime, Endpoint& endpoint, const ServerCall::Terms& terms,
                             const std::vector<Address>& directory, const std::string& wanted,
                             Done done)
    : runtime_(runtime),
      endpoint_(endpoint),
      wanted_(fold_case(wanted)),
      done_(std::move(done)),
      directory_(runtime, endpoint, terms,
                 {.on_ready =
                      [this](const Certificate&) {
                          wire::ToServer question;
                          question.set_list_servers(true);
                          directory_.send(Channel::Reliable, question);
                          timer_.start(kServerTimeout);
                      },
                  .on_message = [this](const wire::ToClient& message) { on_list(message); },
                  .on_lost =
                      [this](const Disconnect& reason) {
                          timer_.stop();
                          done_(reason);
                      }}),
      timer_(runtime, [this] { finish(); }) {
    directory_.call(directory);
}

void ServerBrowser::on_list(const wire::ToClient& message) {
    const Address asked = std::get<Address>(directory_.connection()->paths().active());
    directory_.hang_up();
    for (const wire::ServerList::Entry& listed : message.servers().servers()) {
        if (servers_.size() < kMaxServers) {
            servers_.push_back(read_entry(listed));
            // A server that is alone cannot know where the world sees it.
            if (listed.addresses().empty()) {
                servers_.back().addresses = {asked};
            }
        }
    }
    std::stable_sort(servers_.begin(), servers_.end(), [this](const auto& a, const auto& b) {
        return std::pair(fold_case(a.name) != wanted_, fullness_of(a)) <
               std::pair(fold_case(b.name) != wanted_, fullness_of(b));
    });
    awaited_ = std::min(servers_.size(), kMostPinged);
    timer_.start(awaited_ > 0 ? kLongestPing : 0s);
    for (size_t index = 0; index < std::min(servers_.size(), kMostPinged); ++index) {
        ping(index);
    }
}

void ServerBrowser::ping(size_t index) {
    const auto settle = [this] {
        if (--awaited_ == 0) {
            timer_.start(0s);
        }
    };
    pings_
        .emplace_back(
            runtime_, endpoint_, directory_.terms,
            ServerCall::Callbacks{.on_ready =
                                      [this, index, settle](const Certificate&) {
                                          servers_[index].round_trip =
                                              pings_[index].connection()->quality().round_trip;
                                          pings_[index].hang_up();
                                          settle();
                                      },
                                  .on_message = [](const wire::ToClient&) {},
                                  .on_lost = [settle](const Disconnect&) { settle(); }})
        .call(servers_[index].addresses);
}

void ServerBrowser::finish() {
    directory_.hang_up();
    pings_.clear();
    const auto cost = [](const ServerEntry& server) {
        return std::pair(!server.takes_players(),
                         in_seconds(server.round_trip.value_or(1h)) +
                             in_seconds(kCostOfFullness) * fullness_of(server));
    };
    std::stable_sort(servers_.begin(), servers_.end(),
                     [&](const auto& a, const auto& b) { return cost(a) < cost(b); });
    done_(servers_);
}

}  // namespace throng
