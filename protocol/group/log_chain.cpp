#include "protocol/group/log_chain.h"

#include <functional>

#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

constexpr size_t kEntryOverhead = 16;

}  // namespace

void write_entry(const LogEntry& entry, Epoch epoch, wire::Entry& message) {
    message.set_epoch_age(epoch - entry.epoch);
    message.set_time_ms(static_cast<uint32_t>(entry.time.count()));
    message.set_author(raw(entry.author));
    message.set_serial(entry.serial);
    message.set_lists_voters(entry.lists_voters);
    message.set_payload(string_of(entry.payload));
    message.set_signature(string_of(entry.signature));
    message.set_certificate(string_of(entry.certificate));
    message.set_seal(string_of(entry.seal));
}

LogEntry read_entry(const wire::Entry& message, Epoch epoch) {
    const auto copy = [](const std::string& bytes) { return Bytes(bytes.begin(), bytes.end()); };
    return {.epoch = epoch - std::min(message.epoch_age(), epoch),
            .time = std::chrono::milliseconds(message.time_ms()),
            .author = static_cast<PeerId>(message.author()),
            .serial = message.serial(),
            .lists_voters = message.lists_voters(),
            .payload = copy(message.payload()),
            .signature = copy(message.signature()),
            .certificate = copy(message.certificate()),
            .seal = message.seal().size() == Signature().size() ? copy(message.seal()) : Bytes()};
}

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

LogEntry LogChain::linked_to(const LogEntry& previous, LogEntry entry) {
    ByteWriter header;
    header.number(entry.epoch, 8)
        .number(entry.time.count(), 4)
        .number(raw(entry.author), 2)
        .number(entry.serial, 4)
        .number(entry.lists_voters ? 1 : 0, 1);
    entry.index = previous.index + 1;
    entry.hash = digest_of({previous.hash, header.view(), entry.payload});
    return entry;
}

void LogChain::append(LogEntry entry) {
    THRONG_ASSERT(entry.index == last().index + 1);
    if (entry.serial != 0) {
        last_serials_[entry.author] = entry.serial;
    }
    if (entry.lists_voters) {
        const auto voters = decode_voters(entry.payload);
        THRONG_ASSERT(voters.has_value());
        voter_lists_.push_back({entry.index, *voters});
    }
    bytes_so_far_.push_back(bytes_so_far_.back() + kEntryOverhead + entry.payload.size() +
                            entry.signature.size() + entry.certificate.size());
    entries_.push_back(std::move(entry));
}

void LogChain::truncate_after(LogIndex index) {
    for (; last().index > index; entries_.pop_back()) {
        if (last().serial != 0) {
            last_serials_[last().author] = last().serial - 1;
        }
    }
    bytes_so_far_.resize(entries_.size());
    std::erase_if(voter_lists_, [index](const VoterList& list) { return list.index > index; });
}

void LogChain::forget_before(LogIndex index) {
    THRONG_ASSERT(at(index).lists_voters);
    for (; first().index < index; entries_.pop_front()) {
        bytes_so_far_.pop_front();
    }
    std::erase_if(voter_lists_, [index](const VoterList& list) { return list.index < index; });
}

void LogChain::start_at(LogEntry list, std::map<PeerId, uint32_t> last_serials) {
    const auto voters = decode_voters(list.payload);
    THRONG_ASSERT(last().index == 0 && voters.has_value());
    voter_lists_.push_back({list.index, *voters});
    entries_.front() = std::move(list);
    last_serials_ = std::move(last_serials);
}

uint32_t LogChain::last_serial(PeerId author) const {
    const auto found = last_serials_.find(author);
    return found != last_serials_.end() ? found->second : 0;
}

uint64_t LogChain::short_hash(LogIndex index) const {
    return ByteReader(at(index).hash).number<uint64_t>();
}

size_t LogChain::bytes_between(LogIndex from, LogIndex to) const {
    return bytes_so_far_.at(to - first().index) - bytes_so_far_.at(from - first().index);
}

}  // namespace throng
