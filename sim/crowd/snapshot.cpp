#include "sim/crowd/snapshot.h"

#include <zstd.h>

#include <tuple>

namespace throng {
namespace {

constexpr std::string_view kMagic = "THRC";
/// Version 1 lacks the last field, and versions 1 and 2 the memory. A crowd is written in the
/// oldest version that holds it.
constexpr uint8_t kFormatVersion = 3;
constexpr size_t kHeaderSize = 13;
constexpr int kCompressionLevel = 3;

// Agents are sorted so that each lies close to the one before, and flies much like it. Each field
// is stored as the difference from that agent, and each byte of those in a plane of its own, where
// the high ones are nearly all zero.
constexpr std::array kFields{&Agent::x,  &Agent::y,  &Agent::z,  &Agent::vx,
                             &Agent::vy, &Agent::vz, &Agent::id, &Agent::spare};

auto fields_of(uint8_t version) {
    return std::span(kFields).first(kFields.size() - (version == 1 ? 1 : 0));
}

size_t planes_size(size_t agents, uint8_t version) {
    return agents * fields_of(version).size() * sizeof(uint32_t);
}

uint32_t zigzag(uint32_t difference) {
    return difference << 1 ^ (0 - (difference >> 31));
}

uint32_t unzigzag(uint32_t code) {
    return code >> 1 ^ (0 - (code & 1));
}

Bytes to_planes(const std::vector<Agent>& agents, uint8_t version) {
    Bytes planes(planes_size(agents.size(), version));
    uint8_t* plane = planes.data();
    for (const auto field : fields_of(version)) {
        uint32_t previous = 0;
        for (size_t i = 0; i < agents.size(); ++i) {
            const auto value = static_cast<uint32_t>(agents[i].*field);
            const uint32_t code = zigzag(value - std::exchange(previous, value));
            for (size_t byte = 0; byte < sizeof code; ++byte) {
                plane[byte * agents.size() + i] = static_cast<uint8_t>(code >> (8 * byte));
            }
        }
        plane += sizeof(uint32_t) * agents.size();
    }
    return planes;
}

std::vector<Agent> from_planes(const Bytes& planes, size_t count, uint8_t version) {
    std::vector<Agent> agents(count);
    const uint8_t* plane = planes.data();
    for (const auto field : fields_of(version)) {
        uint32_t value = 0;
        for (size_t i = 0; i < count; ++i) {
            uint32_t code = 0;
            for (size_t byte = 0; byte < sizeof code; ++byte) {
                code |= uint32_t{plane[byte * count + i]} << (8 * byte);
            }
            value += unzigzag(code);
            agents[i].*field = static_cast<int>(value);
        }
        plane += sizeof(uint32_t) * count;
    }
    return agents;
}

void append_planes(std::span<const int32_t> memory, Bytes& planes) {
    planes.reserve(planes.size() + memory.size_bytes());
    for (int shift = 0; shift < 32; shift += 8) {
        for (const int32_t number : memory) {
            planes.push_back(static_cast<uint8_t>(number >> shift));
        }
    }
}

std::vector<int32_t> memory_from_planes(ByteView planes) {
    std::vector<int32_t> memory(planes.size() / sizeof(int32_t));
    const uint8_t* byte = planes.data();
    for (int shift = 0; shift < 32; shift += 8) {
        for (int32_t& number : memory) {
            number |= *byte++ << shift;
        }
    }
    return memory;
}

}  // namespace

Result<CrowdSnapshot> state_of(Crowd& crowd) {
    std::vector<Agent> unordered;
    THRONG_TRY(crowd.read(unordered));
    CrowdSnapshot state{crowd.steps(), std::vector<Agent>(unordered.size())};
    for (const Agent& agent : unordered) {
        state.agents[agent.id] = agent;
    }
    THRONG_TRY(crowd.read_memory(state.memory));
    return state;
}

Bytes compress_snapshot(CrowdSnapshot snapshot) {
    const auto place = [](const Agent& agent) {
        return std::tuple(agent.z >> kSightShift, agent.y >> kSightShift, agent.x, agent.id);
    };
    std::sort(snapshot.agents.begin(), snapshot.agents.end(),
              [&](const Agent& a, const Agent& b) { return place(a) < place(b); });
    const auto has_spare = [](const Agent& agent) { return agent.spare != 0; };
    const uint8_t version = !snapshot.memory.empty() ? 3
                            : std::any_of(snapshot.agents.begin(), snapshot.agents.end(), has_spare)
                                ? 2
                                : 1;
    Bytes planes = to_planes(snapshot.agents, version);
    append_planes(snapshot.memory, planes);
    Bytes bytes = ByteWriter()
                      .append(bytes_of(kMagic))
                      .number(version, 1)
                      .number(snapshot.steps, 4)
                      .number(snapshot.agents.size(), 4)
                      .take();
    bytes.resize(kHeaderSize + ZSTD_compressBound(planes.size()));
    const size_t size = ZSTD_compress(&bytes[kHeaderSize], bytes.size() - kHeaderSize,
                                      planes.data(), planes.size(), kCompressionLevel);
    THRONG_ASSERT(ZSTD_isError(size) == 0);
    bytes.resize(kHeaderSize + size);
    return bytes;
}

Result<CrowdSnapshot> decompress_snapshot(const Flock& flock, ByteView bytes) {
    ByteReader reader(bytes);
    const std::string magic = string_of(reader.take(kMagic.size()));
    const auto version = reader.number<uint8_t>();
    const auto steps = reader.number<uint32_t>();
    const auto count = reader.number<uint32_t>();
    if (!reader.ok() || magic != kMagic) {
        return bad_input("this is not a crowd snapshot");
    }
    if (version < 1 || version > kFormatVersion) {
        return bad_input("the snapshot has format version {}, but this program reads up to {}",
                         version, kFormatVersion);
    }
    if (count != static_cast<uint32_t>(flock.params().agents)) {
        return bad_input("the snapshot has {} agents and the scene {}", count,
                         flock.params().agents);
    }
    const size_t memory_bytes = version < 3 ? 0 : flock.memory_size() * sizeof(int32_t);
    Bytes planes(planes_size(count, version) + memory_bytes);
    if (ZSTD_decompress(planes.data(), planes.size(), reader.rest().data(), reader.rest().size()) !=
        planes.size()) {
        return bad_input("the snapshot is damaged");
    }
    CrowdSnapshot snapshot{steps, from_planes(planes, count, version),
                           memory_from_planes(ByteView(planes).last(memory_bytes))};
    if (!flock.is_state(snapshot.agents) || !flock.is_memory(snapshot.memory)) {
        return bad_input("the snapshot's agents do not fit the scene");
    }
    return snapshot;
}

size_t max_snapshot_size(const Flock& flock) {
    return kHeaderSize + ZSTD_compressBound(planes_size(flock.params().agents, kFormatVersion) +
                                            flock.memory_size() * sizeof(int32_t));
}

}  // namespace throng
