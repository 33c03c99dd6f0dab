// Throng::crowd: a flock, a colony or a crowd of scripted brains. Its state is a function of the
// scene and the stimuli, and is the same bit for bit on every machine and back end. So peers that
// agree on the stimuli need send each other nothing about it.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "throng/result.h"

namespace throng::crowd {

enum class Backend {
    Scalar,
    Simd,
    Vulkan,
    Auto,  ///< Times SIMD and a real GPU, if there is one, and moves to the faster.
};

struct Options {
    std::optional<int> agents;  ///< In place of the scene's, as is the next.
    std::optional<uint64_t> seed;
    Backend backend = Backend::Simd;
    int threads = 1;  ///< For SIMD: 1 to 256.
};

/// In metres from the world's corner, with z upwards.
using Vector = std::array<float, 3>;

struct Agent {
    Vector position;
    Vector velocity;  ///< A second.
    /// Its species, nest or emitter, from 0.
    int kind = 0;
};

/// Something that agents flee from or gather at. Its values are rounded to 1/65,536, and must be
/// within ±30,000. Give all peers the very same ones.
struct Stimulus {
    Vector position{};
    float radius = 0;
    /// Metres a second squared at the centre, falling to nothing at `radius`. Negative repels.
    float pull = 0;
    float core = 0;     ///< There is no force inside this radius.
    float contact = 0;  ///< Agents inside this one are counted; see contacts().
};

/// One thread at a time. Given good input, only a GPU that is lost makes a call fail.
class Crowd {
public:
    /// `scene` is a .toml or .fl file, or a built-in name such as "flock3d", "species" or "ants".
    static Result<std::unique_ptr<Crowd>> open(const std::string& scene,
                                               const Options& options = {});
    virtual ~Crowd() = default;

    /// With the scene's own, there may be 64 stimuli.
    virtual Result<void> step(std::span<const Stimulus> stimuli = {}) = 0;
    /// For each stimulus of the last step, the agents that began it inside its contact radius.
    virtual std::span<const uint32_t> contacts() const = 0;

    /// An agent always has the same index. A density field gives its cells.
    virtual Result<void> read(std::vector<Agent>& agents) = 0;
    /// Of the whole state. It finds accidents, but does not resist forgery.
    virtual Result<uint64_t> hash() = 0;
    /// A compressed snapshot, which later releases can restore too.
    virtual Result<std::string> save() = 0;
    /// It takes only a state of the same scene and number of agents, so it is safe with any bytes.
    virtual Result<void> restore(std::string_view snapshot) = 0;

    virtual uint32_t steps() const = 0;
    virtual int steps_per_second() const = 0;
    virtual Vector world_size() const = 0;
    /// The one in use, which is never Auto.
    virtual Backend backend() const = 0;
};

}  // namespace throng::crowd
