#include "server/master/store_queue.h"

#include "shared/log.h"

namespace throng {
namespace {

constexpr size_t kMostWaiting = 8192;
/// On a full disk, reads work between the writes that fail.
constexpr Duration kCalmUntilRecovered = 2500ms;

}  // namespace

void StoreQueue::ask(Job job, ReplyTaker done) {
    if (++waiting_ > kMostWaiting) {
        job = nullptr;
    }
    worker_->compute(
        [&store = store_, job = std::move(job)] {
            return reply_of(job ? store.database().transaction([&] { return job(store); })
                                : failure("the database cannot keep up"));
        },
        [this, done = std::move(done)](const wire::MasterReply& reply) {
            --waiting_;
            note(reply);
            done(reply);
        });
}

void StoreQueue::note(const wire::MasterReply& reply) {
    ++done_;
    if (reply.failure() == wire::MasterReply::UNAVAILABLE) {
        ++failed_;
        troubled_ = runtime_.now();
        if (std::exchange(trouble_, reply.reason()) != reply.reason()) {
            log::event(log::Level::Error, "database_failed", {}, trouble_);
        }
    } else if (!trouble_.empty() && runtime_.now() - troubled_ > kCalmUntilRecovered) {
        trouble_.clear();
        log::event(log::Level::Warning, "database_recovered", {}, "the database works again");
    }
}

void StoreQueue::report(Readings& readings) const {
    readings.add("throng_database_waiting", "Requests in the queue for the database", waiting_);
    readings.add("throng_database_requests_total", "Transactions tried", done_);
    readings.add("throng_database_failures_total", "Transactions that failed", failed_);
    readings.trouble = trouble_.empty() ? readings.trouble : trouble_;
}

}  // namespace throng
