#include "client/match/crowd_runner.h"

#include "shared/log.h"

namespace throng {
namespace {

/// Leaving a match waits for the running order, so orders are short.
constexpr uint32_t kMaxStepsPerOrder = 2;
constexpr uint32_t kStepsPerMap = arena::kCrowdStepsPerSecond / 2;

}  // namespace

CrowdRunner::CrowdRunner(Runtime& runtime, const Flock& flock, CrowdSetup setup,
                         std::function<void(const CrowdHash&)> on_checkpoint)
    : runtime_(runtime),
      flock_(flock),
      setup_(std::move(setup)),
      on_checkpoint_(std::move(on_checkpoint)),
      backend_(setup_.options.backend),
      worker_(runtime.make_worker()) {
    dispatch();
}

void CrowdRunner::extend(uint32_t steps, ArenaStimuli stimuli) {
    if (steps > known_steps()) {
        timeline_.push_back({steps, std::make_shared<const ArenaStimuli>(std::move(stimuli))});
    }
}

void CrowdRunner::run_to(uint32_t steps) {
    goal_ = steps;
    dispatch();
}

void CrowdRunner::forget_before(uint32_t step) {
    first_step_ = step;
    while (!timeline_.empty() && timeline_.front().end <= step) {
        timeline_.pop_front();
    }
}

void CrowdRunner::restart(std::shared_ptr<const CrowdSnapshot> snapshot) {
    fresh_ = true;
    steps_ = snapshot ? snapshot->steps : first_step_;
    snapshot_ = std::move(snapshot);
    dispatch();
}

void CrowdRunner::leave_gpu(const std::string& reason) {
    if (setup_.options.backend == Backend::Vulkan) {
        log::warning("{}; the crowd uses the SIMD back end", reason);
        setup_.options = {Backend::Simd, setup_.options.threads};
    }
}

uint32_t CrowdRunner::contacts(Seat seat) const {
    const auto found = contacts_.find(seat);
    return found != contacts_.end() ? found->second : 0;
}

void CrowdRunner::dispatch() {
    const uint32_t goal = std::min(goal_, known_steps());
    if (busy_ || (!fresh_ && steps_ >= goal)) {
        return;
    }
    Order order{std::exchange(fresh_, false), setup_.options, std::move(snapshot_), {steps_}};
    if (!order.fresh) {
        order.stretch = *std::upper_bound(
            timeline_.begin(), timeline_.end(), steps_,
            [](uint32_t step, const Stretch& stretch) { return step < stretch.end; });
        const uint32_t checkpoint = (steps_ / kCheckpointInterval + 1) * kCheckpointInterval;
        order.stretch.end =
            std::min({order.stretch.end, goal, checkpoint, steps_ + kMaxStepsPerOrder});
        order.take_snapshot = !takers_.empty() && order.stretch.end == checkpoint;
        // A crowd that is catching up has nothing to say about the present.
        order.map_swarms = mapping_ && steps_ / kStepsPerMap != mapped_at_ / kStepsPerMap &&
                           goal - steps_ < kStepsPerMap;
        mapped_at_ = order.map_swarms ? steps_ : mapped_at_;
    }
    busy_ = true;
    dispatched_ = runtime_.now();
    worker_->compute([this, order] { return carry_out(order); },
                     [this, order](const Result<Progress>& progress) { finish(order, progress); });
}

Result<CrowdRunner::Progress> CrowdRunner::carry_out(const Order& order) {
    if (order.fresh) {
        crowd_.reset();
        auto made = make_crowd(flock_, order.options);
        THRONG_TRY(made);
        crowd_ = std::move(*made);
        if (order.snapshot) {
            THRONG_TRY(crowd_->restore(order.snapshot->steps, order.snapshot->agents,
                                       order.snapshot->memory));
        } else if (order.stretch.end > 0) {
            const auto first = state_of(*crowd_);
            THRONG_TRY(first);
            THRONG_TRY(crowd_->restore(order.stretch.end, first->agents, first->memory));
        }
    }
    while (crowd_->steps() < order.stretch.end) {
        THRONG_TRY(crowd_->step(order.stretch.stimuli->stimuli));
    }
    Progress progress{.backend = crowd_->backend(),
                      .contacts = {crowd_->contacts().begin(), crowd_->contacts().end()}};
    if (crowd_->steps() % kCheckpointInterval == 0 && crowd_->steps() > 0) {
        const auto hash = crowd_->hash();
        THRONG_TRY(hash);
        progress.hash = *hash;
    }
    if (order.take_snapshot) {
        auto snapshot = state_of(*crowd_);
        THRONG_TRY(snapshot);
        progress.snapshot = std::make_shared<const Bytes>(compress_snapshot(std::move(*snapshot)));
    }
    if (order.map_swarms) {
        std::vector<Agent> agents;
        THRONG_TRY(crowd_->read(agents));
        progress.swarms = std::make_shared<const SwarmMap>(flock_, agents);
    }
    if (setup_.on_moved) {
        setup_.on_moved(*crowd_);
    }
    return progress;
}

void CrowdRunner::finish(const Order& order, const Result<Progress>& progress) {
    busy_ = false;
    if (!progress) {
        THRONG_ASSERT(order.options.backend == Backend::Vulkan);
        leave_gpu(progress.error().message);
        on_lost_();
        return;
    }
    // A restart while the worker was busy makes this progress worthless.
    if (!fresh_) {
        if (const uint32_t made = order.stretch.end - steps_; made > 0) {
            step_time_ += ((runtime_.now() - dispatched_) / made - step_time_) / 8;
        }
        steps_ = order.stretch.end;
        backend_ = progress->backend;
        swarms_ = progress->swarms ? progress->swarms : swarms_;
        contacts_.clear();
        for (size_t i = 0; !order.fresh && i < order.stretch.stimuli->seats.size(); ++i) {
            contacts_[order.stretch.stimuli->seats[i]] = progress->contacts[i];
        }
        if (progress->snapshot) {
            for (const SnapshotTaker& taker : std::exchange(takers_, {})) {
                taker(progress->snapshot);
            }
        }
        if (progress->hash) {
            on_checkpoint_({steps_, *progress->hash});
        }
    }
    dispatch();
}

}  // namespace throng
