#include "protocol/group/log_chain.h"

#include <functional>

namespace throng {
namespace {

constexpr size_t kEntryOverhead = 16;

}  // namespace

Bytes encode_voters(const std::vector<Voter>& voters) {
    ByteWriter writer;
    for (const Voter& voter : voters) {
        writer.number(raw(voter.peer), 2).number(raw(voter.seat), 1).number(voter.team, 1);
    }
    return writer.take();
}

std::optional<std::vector<Voter>> decode_voters(ByteView payload) {
    ByteReader reader(payload);
    std::vector<Voter> voters;
    while (!reader.rest().empty() && voters.size() < kMaxPeers) {
        voters.push_back(
            {reader.number<PeerId>(), reader.number<Seat>(), reader.number<uint8_t>()});
    }
    if (!reader.finished() || voters.empty() ||
        !std::all_of(voters.begin(), voters.end(), std::mem_fn(&Voter::valid))) {
        return std::nullopt;
    }
    return voters;
}

LogChain::LogChain(MatchId match) : entries_(1), bytes_so_far_(1) {
    entries_[0].hash =
        digest_of({bytes_of("throng log"), ByteWriter().number(raw(match), 8).view()});
}

void LogChain::append(LogEntry entry) {
    ByteWriter header;
    header.number(entry.epoch, 8)
        .number(entry.time.count(), 4)
        .number(raw(entry.author), 2)
        .number(entry.serial, 4)
        .number(entry.lists_voters ? 1 : 0, 1);
    entry.index = entries_.size();
    entry.hash = digest_of({last().hash, header.view(), entry.payload});
    if (entry.lists_voters) {
        const auto voters = decode_voters(entry.payload);
        THRONG_ASSERT(voters.has_value());
        voter_lists_.push_back({entry.index, *voters});
    }
    bytes_so_far_.push_back(bytes_so_far_.back() + kEntryOverhead + entry.payload.size());
    entries_.push_back(std::move(entry));
}

void LogChain::truncate_after(LogIndex index) {
    entries_.resize(index + 1);
    bytes_so_far_.resize(index + 1);
    std::erase_if(voter_lists_, [index](const VoterList& list) { return list.index > index; });
}

uint64_t LogChain::short_hash(LogIndex index) const {
    return ByteReader(at(index).hash).number<uint64_t>();
}

size_t LogChain::bytes_between(LogIndex from, LogIndex to) const {
    return bytes_so_far_.at(to) - bytes_so_far_.at(from);
}

}  // namespace throng
