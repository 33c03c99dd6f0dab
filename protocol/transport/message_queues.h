// Where messages wait for the send budget. Each is framed by its length plus one, as a varint.
#pragma once

#include <functional>
#include <vector>

#include "protocol/transport/channel.h"
#include "shared/bytes.h"

namespace throng {

/// Takes one framed message off `rest`. Empty, with `rest` unchanged, if no whole one starts there.
std::optional<ByteView> take_framed(ByteView& rest);

/// Unreliable messages. Stale ones are replaced or dropped, so it never holds a backlog for long.
class UnreliableQueue {
public:
    static constexpr size_t kMostBytes = 128 * 1024;
    static constexpr Duration kLongestWait = 500ms;

    void push(ByteView message, const SendOptions& options, TimePoint now);
    void drop_stale(TimePoint now);
    /// Writes the oldest ones, while they fit `room`, and gives their size.
    size_t take(ByteWriter& writer, size_t room);

    bool empty() const { return waiting_.empty(); }
    size_t bytes() const { return bytes_; }
    /// Of the oldest, with its frame.
    size_t front_size() const { return empty() ? 0 : waiting_.front().framed.size(); }
    /// When the first has waited as long as it may. The end of time if there is none.
    TimePoint due() const;
    float weight() const { return empty() ? 0 : waiting_.front().weight; }

private:
    struct Waiting {
        Bytes framed;
        uint32_t slot;
        float weight;
        TimePoint due;
        TimePoint expires;
    };

    void drop_front(size_t count);

    std::vector<Waiting> waiting_;
    size_t bytes_ = 0;
};

/// Reliable messages as one stream of bytes, which leaves in segments of whatever size suits.
class ReliableStream {
public:
    void push(ByteView message, TimePoint due);
    /// Up to `room` bytes, which are valid until the next call.
    ByteView take(size_t room);

    size_t bytes() const { return bytes_.size() - taken_; }
    /// As for UnreliableQueue.
    TimePoint due() const { return bytes() > 0 ? due_ : TimePoint::max(); }

private:
    void compact();

    Bytes bytes_;
    size_t taken_ = 0;
    TimePoint due_;
};

/// The receiver's side of a ReliableStream.
class StreamReassembler {
public:
    /// False if the stream names a message beyond the limit.
    bool add(ByteView segment, const std::function<void(ByteView)>& deliver);

private:
    Bytes partial_;
};

}  // namespace throng
