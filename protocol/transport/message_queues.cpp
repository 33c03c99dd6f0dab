#include "protocol/transport/message_queues.h"

#include <algorithm>

namespace throng {
namespace {

constexpr size_t kLongestFrame = 3;
/// An idle connection keeps no more memory than this for a stream.
constexpr size_t kKeptCapacity = 1024;

void append_framed(Bytes& bytes, ByteView message) {
    size_t number = message.size() + 1;
    for (; number >= 0x80; number >>= 7) {
        bytes.push_back(static_cast<uint8_t>(number | 0x80));
    }
    bytes.push_back(static_cast<uint8_t>(number));
    bytes.insert(bytes.end(), message.begin(), message.end());
}

}  // namespace

std::optional<ByteView> take_framed(ByteView& rest) {
    size_t number = 0;
    for (size_t i = 0; i < std::min(rest.size(), kLongestFrame); ++i) {
        number |= size_t{rest[i] & 0x7fU} << (7 * i);
        if (rest[i] < 0x80) {
            if (number == 0 || i + number > rest.size()) {
                break;
            }
            return std::exchange(rest, rest.subspan(i + number)).subspan(i + 1, number - 1);
        }
    }
    return std::nullopt;
}

void UnreliableQueue::push(ByteView message, const SendOptions& options, TimePoint now) {
    auto place = std::find_if(waiting_.begin(), waiting_.end(), [&](const Waiting& waiting) {
        return options.slot != 0 && waiting.slot == options.slot;
    });
    if (place == waiting_.end()) {
        place = waiting_.insert(place, {{}, options.slot, options.weight, TimePoint::max()});
    }
    bytes_ -= place->framed.size();
    place->framed.clear();
    place->framed.reserve(message.size() + kLongestFrame);
    append_framed(place->framed, message);
    place->weight = options.weight;
    place->due = std::min(place->due, now + options.may_wait);
    place->expires = now + options.may_wait + kLongestWait;
    for (bytes_ += place->framed.size(); bytes_ > kMostBytes;) {
        drop_front(1);
    }
}

void UnreliableQueue::drop_stale(TimePoint now) {
    std::erase_if(waiting_, [&](const Waiting& waiting) {
        bytes_ -= now > waiting.expires ? waiting.framed.size() : 0;
        return now > waiting.expires;
    });
}

size_t UnreliableQueue::take(ByteWriter& writer, size_t room) {
    size_t count = 0;
    size_t taken = 0;
    for (; count < waiting_.size() && taken + waiting_[count].framed.size() <= room; ++count) {
        writer.append(waiting_[count].framed);
        taken += waiting_[count].framed.size();
    }
    drop_front(count);
    return taken;
}

TimePoint UnreliableQueue::due() const {
    TimePoint first = TimePoint::max();
    for (const Waiting& waiting : waiting_) {
        first = std::min(first, waiting.due);
    }
    return first;
}

void UnreliableQueue::drop_front(size_t count) {
    for (size_t i = 0; i < count; ++i) {
        bytes_ -= waiting_[i].framed.size();
    }
    waiting_.erase(waiting_.begin(), waiting_.begin() + static_cast<ptrdiff_t>(count));
}

void ReliableStream::push(ByteView message, TimePoint due) {
    due_ = std::min(this->due(), due);
    compact();
    append_framed(bytes_, message);
}

ByteView ReliableStream::take(size_t room) {
    compact();
    const ByteView taken = ByteView(bytes_).subspan(taken_, std::min(room, bytes()));
    taken_ += taken.size();
    return taken;
}

void ReliableStream::compact() {
    if (2 * taken_ > bytes_.size()) {
        bytes_.erase(bytes_.begin(),
                     bytes_.begin() + static_cast<ptrdiff_t>(std::exchange(taken_, 0)));
        if (bytes_.capacity() > 4 * bytes_.size() + 4 * kKeptCapacity) {
            bytes_.shrink_to_fit();
        }
    }
}

bool StreamReassembler::add(ByteView segment, const std::function<void(ByteView)>& deliver) {
    const bool continues = !partial_.empty();
    if (continues) {
        partial_.insert(partial_.end(), segment.begin(), segment.end());
    }
    ByteView rest = continues ? partial_ : segment;
    while (const auto message = take_framed(rest)) {
        if (message->size() > max_message_size(Channel::Reliable)) {
            return false;
        }
        deliver(*message);
    }
    if (!continues || rest.size() < partial_.size()) {
        partial_ = Bytes(rest.begin(), rest.end());
    }
    return partial_.size() < max_message_size(Channel::Reliable) + kLongestFrame;
}

}  // namespace throng
