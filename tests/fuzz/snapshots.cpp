// Snapshots of every model, which are then stepped from. The first byte picks the model, and says
// whether the planes come compressed: changes inside a zstd frame seldom get past zstd.

#include <zstd.h>

#include "fuzz/target.h"
#include "shared/toml_table.h"
#include "sim/crowd/snapshot.h"
#include "sim/scene/scene.h"

namespace throng::fuzz {
namespace {

constexpr size_t kHeaderSize = 13;
constexpr uint8_t kCompressed = 0x80;

constexpr std::array kSmallWorlds{
    "model = 'density'\nagents = 100\nworld.width = 16",
    "model = 'ants'\nagents = 12\nworld.width = 12\nnest = [{at = [4, 4]}]\n"
    "food = [{at = [8, 8]}]\nsoft = [{shape = 'box', size = 4, at = [7, 4, 0]}]"};

const std::vector<Flock>& flocks() {
    static const std::vector<Flock> all = [] {
        std::vector<Flock> made;
        const auto add = [&](const Result<Scene>& scene) {
            made.push_back(*Flock::compile(scene->flock));
        };
        for (const char* name : {"flock2d", "flock3d", "species", "patrol", "armies"}) {
            add(Scene::find(name, {.agents = 12}));
        }
        for (const auto search : {NeighbourSearch::Matrix, NeighbourSearch::Occlusion}) {
            add(Scene::find("flock3d", {.agents = 12, .neighbours = search}));
        }
        for (const char* text : kSmallWorlds) {
            auto file = TomlTable::parse(text, "small");
            add(Scene::read(*file, {}, {}));
        }
        return made;
    }();
    return all;
}

/// `snapshot` with what follows its header put through a function of zstd's.
template <typename Convert>
Bytes with_body(ByteView snapshot, size_t room, Convert convert) {
    Bytes bytes(snapshot.begin(), snapshot.begin() + kHeaderSize);
    const ByteView body = snapshot.subspan(kHeaderSize);
    bytes.resize(kHeaderSize + room);
    bytes.resize(kHeaderSize + convert(&bytes[kHeaderSize], room, body.data(), body.size()));
    return bytes;
}

bool restore(ByteView input) {
    ByteReader reader(input);
    const auto choice = reader.number<uint8_t>();
    const Flock& flock = flocks()[(choice & ~kCompressed) % flocks().size()];
    Bytes bytes(reader.rest().begin(), reader.rest().end());
    if ((choice & kCompressed) == 0 && bytes.size() > kHeaderSize) {
        bytes = with_body(bytes, ZSTD_compressBound(bytes.size()),
                          [](auto... buffers) { return ZSTD_compress(buffers..., 1); });
    }
    const auto snapshot = decompress_snapshot(flock, bytes);
    if (!snapshot) {
        return false;
    }
    for (const Backend backend : {Backend::Scalar, Backend::Simd}) {
        const auto crowd = make_crowd(flock, {.backend = backend});
        THRONG_ASSERT((*crowd)->restore(snapshot->steps, snapshot->agents, snapshot->memory));
        THRONG_ASSERT((*crowd)->step() && (*crowd)->step());
    }
    return true;
}

std::vector<Bytes> snapshot_seeds() {
    std::vector<Bytes> all;
    for (size_t index = 0; index < flocks().size(); ++index) {
        const auto crowd = make_crowd(flocks()[index], {});
        for (int step = 0; step < 20; ++step) {
            THRONG_ASSERT((*crowd)->step());
        }
        const Bytes snapshot = compress_snapshot(*state_of(**crowd));
        const Bytes plain =
            with_body(snapshot, max_snapshot_size(flocks()[index]), ZSTD_decompress);
        all.push_back(ByteWriter().number(index | kCompressed, 1).append(snapshot).take());
        all.push_back(ByteWriter().number(index, 1).append(plain).take());
    }
    return all;
}

}  // namespace

Target snapshots() {
    return {"snapshots", restore, snapshot_seeds};
}

}  // namespace throng::fuzz
