#include "protocol/mesh/transfers.h"

#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

constexpr size_t kChunkBytes = 2048;
constexpr Duration kRefillInterval = 20ms;
/// The queue holds this long a supply at the link's rate, so that little is behind a cancellation.
constexpr double kQueuedSeconds = 0.1;
constexpr double kMostQueuedBytes = 96 * 1024;
constexpr Duration kFetchPatience = 5s;

}  // namespace

Fetch::Fetch(Transfers& transfers, PeerId donor, TransferKind kind, uint64_t key, size_t max_bytes)
    : transfers_(transfers),
      donor_(donor),
      number_(++transfers.last_number_),
      max_bytes_(max_bytes),
      progressed_(transfers.runtime_.now()) {
    transfers_.fetches_[number_] = this;
    wire::TransferMessage message;
    message.set_number(number_);
    message.mutable_request()->set_kind(raw(kind));
    message.mutable_request()->set_key(key);
    if (!transfers_.mesh_.send(donor, Topic::Transfer, Channel::Reliable, serialise(message))) {
        progressed_ = kLongAgo;
    }
}

Fetch::~Fetch() {
    transfers_.fetches_.erase(number_);
    wire::TransferMessage message;
    message.set_number(number_);
    message.set_cancel(true);
    std::ignore = transfers_.mesh_.send(donor_, Topic::Transfer, Channel::Reliable,
                                        serialise(message), {.may_wait = 50ms});
}

bool Fetch::failed() const {
    return !complete() && transfers_.runtime_.now() - progressed_ > kFetchPatience;
}

void Fetch::receive(size_t total, ByteView data) {
    if (complete() || progressed_ == kLongAgo) {
        return;
    }
    total_ = total_ != 0 ? total_ : total;
    // A donor that trickles a byte at a time must not keep us for ever.
    if (total_ == 0 || total_ > max_bytes_ ||
        data.size() != std::min(total_ - bytes_.size(), kChunkBytes)) {
        progressed_ = kLongAgo;
        return;
    }
    bytes_.insert(bytes_.end(), data.begin(), data.end());
    progressed_ = transfers_.runtime_.now();
}

void Transfers::receive(PeerId from, ByteView message) {
    const auto parsed = parse<wire::TransferMessage>(message);
    if (!parsed) {
        return;
    }
    if (parsed->has_request()) {
        const auto kind = static_cast<TransferKind>(parsed->request().kind());
        if (kind == TransferKind::Checkpoint || kind == TransferKind::Snapshot) {
            start_upload(from, kind, parsed->number(), parsed->request().key());
        }
    } else if (parsed->has_chunk()) {
        const auto fetch = fetches_.find(parsed->number());
        if (fetch != fetches_.end() && fetch->second->donor_ == from) {
            fetch->second->receive(parsed->chunk().total_bytes(), bytes_of(parsed->chunk().data()));
        }
    } else {
        for (auto& [key, upload] : uploads_) {
            upload.wanted =
                upload.wanted && (key.first != from || upload.number != parsed->number());
        }
    }
}

void Transfers::on_disconnected(PeerId peer) {
    for (auto& [key, upload] : uploads_) {
        upload.wanted = upload.wanted && key.first != peer;
    }
    for (const auto& [number, fetch] : fetches_) {
        fetch->progressed_ = fetch->donor_ == peer ? kLongAgo : fetch->progressed_;
    }
}

// A request that comes while the source is at work gets that work's result, so that asking again
// and again costs nothing more.
void Transfers::start_upload(PeerId peer, TransferKind kind, uint32_t number, uint64_t key) {
    Upload& upload = uploads_[{peer, kind}];
    const bool asked = upload.awaits_source;
    upload = {.number = number, .wanted = true, .awaits_source = asked};
    if (const Source& source = sources_[kind]; source && !asked) {
        upload.awaits_source = true;
        source(key, [&upload](std::shared_ptr<const Bytes> bytes) {
            upload.awaits_source = false;
            upload.bytes = std::move(bytes);
        });
    }
    timer_.repeat(kRefillInterval);
    send_chunks();
}

void Transfers::send_chunks() {
    for (auto& [key, upload] : uploads_) {
        while (upload.wanted && !upload.awaits_source && send_chunk(key.first, upload)) {
        }
    }
    std::erase_if(uploads_, [](const auto& entry) {
        return !entry.second.wanted && !entry.second.awaits_source;
    });
    if (uploads_.empty()) {
        timer_.stop();
    }
}

bool Transfers::send_chunk(PeerId peer, Upload& upload) {
    const Connection* link = mesh_.connection(peer);
    upload.wanted = link != nullptr;
    if (link == nullptr || static_cast<double>(link->queued_bytes(Channel::Bulk)) >
                               std::min(link->send_rate() * kQueuedSeconds, kMostQueuedBytes)) {
        return false;
    }
    const ByteView all = upload.bytes ? ByteView(*upload.bytes) : ByteView();
    const ByteView data = all.subspan(upload.sent, std::min(all.size() - upload.sent, kChunkBytes));
    wire::TransferMessage message;
    message.set_number(upload.number);
    message.mutable_chunk()->set_total_bytes(upload.sent == 0 ? all.size() : 0);
    message.mutable_chunk()->set_data(string_of(data));
    upload.sent += data.size();
    upload.wanted = mesh_.send(peer, Topic::Transfer, Channel::Bulk, serialise(message)) &&
                    upload.sent < all.size();
    return true;
}

}  // namespace throng
