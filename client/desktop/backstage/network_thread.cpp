#include "client/desktop/backstage/network_thread.h"

namespace throng {

NetworkThread::NetworkThread(CrowdFeed& crowd, const CrowdOptions& backend, bool prints_json) {
    backstage_.emplace(runtime_,
                       Backstage::Window{[this](const Situation& situation) { show(situation); },
                                         [this] { return take_controls(); }, crowd},
                       backend, prints_json);
    thread_ = std::thread([this] {
        runtime_.run();
        result_ = backstage_->finish();
        backstage_.reset();
    });
}

Result<void> NetworkThread::finish() {
    if (thread_.joinable()) {
        runtime_.stop();
        thread_.join();
    }
    return result_;
}

void NetworkThread::set_controls(const Controls& controls) {
    const std::lock_guard lock(mutex_);
    held_ = controls;
    pressed_.fire = pressed_.fire || controls.fire;
    pressed_.lure = pressed_.lure || controls.lure;
}

std::shared_ptr<const Situation> NetworkThread::situation() const {
    const std::lock_guard lock(mutex_);
    return situation_;
}

void NetworkThread::show(const Situation& situation) {
    std::shared_ptr<const Situation> copy = std::make_shared<Situation>(situation);
    const std::lock_guard lock(mutex_);
    situation_.swap(copy);
}

Controls NetworkThread::take_controls() {
    const std::lock_guard lock(mutex_);
    const Controls pressed = std::exchange(pressed_, {});
    return {held_.thrust, held_.aim, held_.fire || pressed.fire, held_.lure || pressed.lure};
}

}  // namespace throng
