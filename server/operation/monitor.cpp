#include "server/operation/monitor.h"

#include <civetweb.h>
#include <prometheus/metric_family.h>
#include <prometheus/text_serializer.h>

#include <cmath>

#include "shared/text.h"
#include "shared/time.h"

namespace throng {
namespace {

constexpr Duration kLongestSilence = 5s;

prometheus::MetricFamily family_of(const Histogram& ticks) {
    prometheus::ClientMetric metric;
    for (size_t i = 0; i < ticks.counts.size(); ++i) {
        metric.histogram.sample_count += ticks.counts[i];
        metric.histogram.bucket.push_back(
            {metric.histogram.sample_count,
             i < Histogram::kBounds.size() ? Histogram::kBounds[i] : INFINITY});
    }
    metric.histogram.sample_sum = ticks.sum;
    return {"throng_tick_seconds",
            "From when a round of social updates was due until all were sent",
            prometheus::MetricType::Histogram,
            {metric}};
}

std::string as_metrics(Readings readings) {
    readings.add("throng_healthy", "1 while /health answers 200", readings.trouble.empty());
    std::vector<prometheus::MetricFamily> families;
    for (const Readings::Number& number : readings.numbers) {
        prometheus::ClientMetric metric;
        metric.counter.value = metric.gauge.value = number.value;
        const bool rises = std::string_view(number.name).ends_with("_total");
        families.push_back({number.name,
                            number.meaning,
                            rises ? prometheus::MetricType::Counter : prometheus::MetricType::Gauge,
                            {metric}});
    }
    if (readings.ticks) {
        families.push_back(family_of(*readings.ticks));
    }
    return prometheus::TextSerializer().Serialize(families);
}

}  // namespace

Monitor::Monitor() : context_(nullptr, &mg_stop) {}

Result<std::unique_ptr<Monitor>> Monitor::start(const Address& address) {
    std::unique_ptr<Monitor> monitor(new Monitor());
    // With a plus, CivetWeb serves IPv4 too.
    const std::string port = address.is_unspecified() && !address.is_v4()
                                 ? fmt::format("+{}", address.port)
                                 : address.to_string();
    std::array<const char*, 9> options{
        "listening_ports",  port.c_str(), "num_threads", "4", "request_timeout_ms", "2000",
        "max_request_size", "8192",       nullptr};
    mg_callbacks callbacks{};
    callbacks.begin_request = [](mg_connection* connection) {
        return static_cast<Monitor*>(mg_get_request_info(connection)->user_data)
            ->answer(connection);
    };
    mg_init_library(0);
    monitor->context_.reset(mg_start(&callbacks, monitor.get(), options.data()));
    mg_server_port bound{};
    if (!monitor->context_ || mg_get_server_ports(monitor->context_.get(), 1, &bound) < 1) {
        return failure(
            "cannot serve metrics on {}: the port is in use, or the address is not this machine's",
            address.to_string());
    }
    monitor->address_ = {address.host, static_cast<uint16_t>(bound.port)};
    return monitor;
}

void Monitor::publish(Readings readings) {
    const std::lock_guard lock(mutex_);
    readings_ = std::move(readings);
    published_ = std::chrono::steady_clock::now();
}

int Monitor::answer(mg_connection* connection) {
    std::unique_lock lock(mutex_);
    Readings readings = readings_;
    if (std::chrono::steady_clock::now() - published_ > kLongestSilence) {
        readings.trouble = "its network thread does not run";
    }
    lock.unlock();
    const mg_request_info& request = *mg_get_request_info(connection);
    const std::string_view path = request.local_uri != nullptr ? request.local_uri : "";
    std::pair<int, std::string> response{404, "there are /metrics and /health\n"};
    if (path == "/metrics") {
        response = {200, as_metrics(readings)};
    } else if (path == "/health" || path == "/healthz") {
        response = readings.trouble.empty() ? std::pair(200, std::string("ok\n"))
                                            : std::pair(503, printable(readings.trouble) + "\n");
    }
    const std::string text = fmt::format(
        "HTTP/1.1 {} {}\r\nContent-Type: text/plain; version=0.0.4; "
        "charset=utf-8\r\nContent-Length: {}\r\n"
        "Connection: close\r\n\r\n{}",
        response.first, mg_get_response_code_text(connection, response.first),
        response.second.size(),
        request.request_method == std::string_view("HEAD") ? "" : response.second);
    mg_write(connection, text.data(), text.size());
    return response.first;
}

}  // namespace throng
