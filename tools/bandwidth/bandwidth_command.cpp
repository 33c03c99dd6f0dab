// throng-sim bandwidth: the server's mean upload and download under the P2PSE paper's workload.

#include "shared/json.h"
#include "shared/log.h"
#include "tools/bandwidth/workload.h"
#include "tools/commands.h"
#include "tools/progress.h"

namespace throng {
namespace {

struct Options {
    int clients = 0;
    std::string model = "throng";
    int minutes = 60;
    uint64_t seed = 1;
    int seeds = 0;
    bool json = false;
};

/// Who is in the social space varies by chance, and more so among few clients. The other two
/// models take one seed: one has no chance in it, and the other is slow.
int default_seeds(const Options& options) {
    return options.model == "p2pse" ? std::clamp(1280 / options.clients, 2, 32) : 1;
}

Result<void> run(const Options& options) {
    log::set_level(log::Level::Error);
    const int seeds = options.seeds != 0 ? options.seeds : default_seeds(options);
    const bool ours = options.model == "throng";
    Progress progress;
    std::map<std::string, double> means;
    for (int run = 0; run < seeds; ++run) {
        const auto show = [&](Duration done) {
            progress.show([&] {
                return fmt::format("seed {} of {}, minute {} of {}", run + 1, seeds, done / 1min,
                                   options.minutes);
            });
        };
        const Workload workload{options.clients, 1min * options.minutes, options.seed + run};
        const ServerModel paper =
            options.model == "p2pse" ? ServerModel::P2pse : ServerModel::Traditional;
        const ServerLoad load =
            ours ? measure_throng(workload, show) : measure_paper_model(paper, workload);
        show(workload.length);
        means["upload_kib_s"] += load.upload_bytes_per_second / 1024 / seeds;
        means["download_kib_s"] += load.download_bytes_per_second / 1024 / seeds;
        if (ours) {
            means["updates_per_second"] += load.updates_per_second / seeds;
            means["nearest_in_view"] += load.nearest_in_view / seeds;
            means["position_age_ms"] += load.position_age_ms / seeds;
        }
    }
    if (options.json) {
        nlohmann::json json = means;
        json.update({{"model", options.model},
                     {"clients", options.clients},
                     {"seeds", seeds},
                     {"minutes", options.minutes},
                     {"counts", ours ? "wire bytes" : "payload bytes"}});
        print_json(json);
        return {};
    }
    fmt::print("{} server, {} clients, simulated: {:.2f} KiB/s up, {:.2f} KiB/s down ({} bytes)\n",
               options.model, options.clients, means["upload_kib_s"], means["download_kib_s"],
               ours ? "wire" : "payload");
    if (ours) {
        fmt::print(
            "a client gets {:.2f} updates a second and knows {:.1f}% of its 32 nearest, at "
            "positions {:.0f} ms old\n",
            means["updates_per_second"], 100 * means["nearest_in_view"], means["position_age_ms"]);
    }
    return {};
}

}  // namespace

void add_bandwidth_command(Command& program) {
    const auto options = std::make_shared<Options>();
    Command command =
        program.subcommand("bandwidth", "Simulates a server's bandwidth under the P2PSE workload");
    command.number("--clients", options->clients, 1, 600, "How many players").required();
    command.choice("--model", options->model, {"traditional", "p2pse", "throng"},
                   "One of the paper's two servers, or ours");
    command.number("--minutes", options->minutes, 1, 600, "Simulated time for each seed");
    command.number("--seed", options->seed, "The first seed");
    command.number("--seeds", options->seeds, 1, 1000,
                   "How many to average; by default 1, or up to 32 for p2pse");
    command.flag("--json", options->json, "Print the means as JSON");
    command.examples({"throng-sim bandwidth --clients 160 --model p2pse",
                      "throng-sim bandwidth --clients 160 --model throng --minutes 10 --json"});
    command.on_run([options] { return run(*options); });
}

}  // namespace throng
