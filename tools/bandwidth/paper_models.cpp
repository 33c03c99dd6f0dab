// The paper's two servers, as small programs on the simulated network.

#include "shared/runtime/timer.h"
#include "tools/bandwidth/workload.h"
#include "tools/harness/network/virtual_runtime.h"

namespace throng {
namespace {

constexpr size_t kBytesPerPlayer = 100;
constexpr Duration kClientInterval = 150ms;
constexpr Duration kServerInterval = 100ms;

/// The paper's updates grow with the players and are not split into fragments.
const Conditions kUnlimited{.mtu = SIZE_MAX};

/// Sends everyone that it has lately heard from an update about all of them.
class PaperServer {
public:
    explicit PaperServer(Network& network)
        : runtime_(network, network.add_host(kUnlimited)),
          socket_(*runtime_.open_socket(
              {}, [this](const Address& from, ByteView) { heard_[from] = runtime_.now(); })),
          timer_(runtime_, [this] { send_updates(); }) {
        timer_.repeat(kServerInterval);
    }

    Address address() const { return socket_->address(); }
    const Host& host() const { return runtime_.host(); }

private:
    void send_updates() {
        std::erase_if(heard_, [this](const auto& entry) {
            return runtime_.now() - entry.second > 2 * kClientInterval;
        });
        const Bytes update(kBytesPerPlayer * heard_.size());
        for (const auto& [client, last] : heard_) {
            socket_->send(client, update);
        }
    }

    VirtualRuntime runtime_;
    std::map<Address, TimePoint> heard_;
    std::unique_ptr<Socket> socket_;
    Timer timer_;
};

class PaperClient {
public:
    PaperClient(Network& network, const Address& server, ServerModel model, Itinerary itinerary)
        : runtime_(network, network.add_host(kUnlimited)),
          itinerary_(itinerary),
          socket_(*runtime_.open_socket({}, [](const Address&, ByteView) {})),
          send_timer_(runtime_,
                      [this, server, model] {
                          if (model == ServerModel::Traditional || !itinerary_.in_match()) {
                              socket_->send(server, std::array<uint8_t, kBytesPerPlayer>{});
                          }
                      }),
          stay_timer_(runtime_, [this] {
              itinerary_.move_on();
              stay_timer_.start(itinerary_.draw_stay());
          }) {
        send_timer_.repeat(kClientInterval);
        stay_timer_.start(itinerary_.draw_stay());
    }

private:
    VirtualRuntime runtime_;
    Itinerary itinerary_;
    std::unique_ptr<Socket> socket_;
    Timer send_timer_;
    Timer stay_timer_;
};

}  // namespace

ServerLoad measure_paper_model(ServerModel model, const Workload& workload) {
    Network network(workload.seed);
    network.set_tracing(false);
    PaperServer server(network);
    std::deque<PaperClient> clients;
    for (int client = 0; client < workload.clients; ++client) {
        clients.emplace_back(network, server.address(), model, Itinerary(workload, client));
    }
    network.run_for(workload.length);
    return {static_cast<double>(server.host().payload_sent) / in_seconds(workload.length),
            static_cast<double>(server.host().payload_received) / in_seconds(workload.length)};
}

}  // namespace throng
