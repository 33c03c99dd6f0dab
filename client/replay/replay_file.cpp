#include "client/replay/replay_file.h"

#include <zstd.h>

#include "protocol/schema/messages.h"
#include "protocol/schema/peer.pb.h"
#include "shared/files.h"

namespace throng {
namespace {

constexpr std::string_view kMagic = "THRR";
constexpr uint8_t kFormatVersion = 2;
constexpr size_t kCrowdPieceBytes = size_t{1} << 20;
constexpr std::string_view kPurpose = "throng replay";
constexpr int kCompressionLevel = 6;

/// Grows with what the frame really holds, and not with what it claims.
Result<Bytes> decompress(ByteView frame) {
    const std::unique_ptr<ZSTD_DCtx, size_t (*)(ZSTD_DCtx*)> context(ZSTD_createDCtx(),
                                                                     ZSTD_freeDCtx);
    Bytes records;
    ZSTD_inBuffer input{frame.data(), frame.size(), 0};
    for (size_t size = 0; size <= kMaxReplayBytes;) {
        records.resize(size + ZSTD_DStreamOutSize());
        ZSTD_outBuffer output{records.data(), records.size(), size};
        const size_t left = ZSTD_decompressStream(context.get(), &output, &input);
        size = output.pos;
        if (left == 0) {
            records.resize(size);
            return records;
        }
        if (ZSTD_isError(left) != 0 || (input.pos == input.size && size < records.size())) {
            return bad_input("its content cannot be decompressed");
        }
    }
    return bad_input("it holds more than the limit of {} MiB", kMaxReplayBytes >> 20);
}

}  // namespace

ReplayWriter::ReplayWriter(const Certificate& recorder, const Decree& decree, const Bytes* scene)
    : certificate_(recorder) {
    if (scene != nullptr) {
        add(ReplayRecord::Scene, *scene);
    }
    add(ReplayRecord::Decree, decree.bytes);
}

void ReplayWriter::add_crowd(ByteView snapshot) {
    while (!closed_ && !snapshot.empty()) {
        const size_t size = std::min(snapshot.size(), kCrowdPieceBytes);
        const bool is_last = size == snapshot.size();
        add(ReplayRecord::Crowd,
            ByteWriter().number(is_last ? 1 : 0, 1).append(snapshot.first(size)).view());
        snapshot = snapshot.subspan(size);
    }
}

void ReplayWriter::add_entry(const LogEntry& entry) {
    wire::Entry message;
    write_entry(entry, entry.epoch, message);
    message.clear_seal();
    add(ReplayRecord::Entry, ByteWriter().number(entry.epoch, 8).append(serialise(message)).view());
}

void ReplayWriter::add_movement(TimePoint arrival, PeerId host, const Movement& movement) {
    if (records_.view().size() < kMaxReplayBytes / 2) {
        const Duration wait = arrival - std::exchange(arrived_, arrival).value_or(arrival);
        add(ReplayRecord::Movement, ByteWriter()
                                        .number(std::min<int64_t>(wait.count(), UINT32_MAX), 4)
                                        .number(raw(host), 2)
                                        .append(encode_movement(movement))
                                        .view());
    }
}

void ReplayWriter::add_names(const std::map<Seat, std::string>& names) {
    for (const auto& [seat, name] : names) {
        if (std::exchange(names_[seat], name) != name) {
            add(ReplayRecord::Name,
                ByteWriter().number(raw(seat), 1).append(bytes_of(name)).view());
        }
    }
}

Bytes ReplayWriter::finish(const Identity& recorder) const {
    const ByteView records = records_.view();
    Bytes frame(ZSTD_compressBound(records.size()));
    const size_t size = ZSTD_compress(frame.data(), frame.size(), records.data(), records.size(),
                                      kCompressionLevel);
    THRONG_ASSERT(ZSTD_isError(size) == 0);
    frame.resize(size);
    return ByteWriter()
        .append(bytes_of(kMagic))
        .number(kFormatVersion, 1)
        .append(certificate_.encode())
        .append(recorder.sign(kPurpose, digest_of({frame})))
        .append(frame)
        .take();
}

void ReplayWriter::add(ReplayRecord kind, ByteView content) {
    records_.number(raw(kind), 1).number(content.size(), 3).append(content);
}

Result<ReplayFile> ReplayFile::load(const std::filesystem::path& path) {
    const auto bytes = read_file(path, kMaxReplayBytes);
    THRONG_TRY(bytes);
    auto file = open(bytes_of(*bytes));
    if (!file) {
        return file.error().within(path.string());
    }
    return file;
}

Result<ReplayFile> ReplayFile::open(ByteView bytes) {
    ByteReader reader(bytes);
    if (string_of(reader.take(kMagic.size())) != kMagic) {
        return bad_input("this is not a replay");
    }
    const auto version = reader.number<uint8_t>();
    if (reader.ok() && (version < 1 || version > kFormatVersion)) {
        return bad_input("the replay has format version {}, but this program reads 1 to {}",
                         version, kFormatVersion);
    }
    const auto recorder = Certificate::decode(reader.take(Certificate::kSize));
    const ByteView signature = reader.take(Signature().size());
    if (!recorder ||
        recorder->check(recorder->issuer, WallTime::min()) != Certificate::Verdict::Valid ||
        !verify_signature(recorder->signing_key, kPurpose, digest_of({reader.rest()}), signature)) {
        return failure("it has been cut short or changed since it was recorded");
    }
    auto records = decompress(reader.rest());
    THRONG_TRY(records);
    return ReplayFile{*recorder, std::move(*records), version};
}

}  // namespace throng
