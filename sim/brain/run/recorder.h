// The output files of a scene of brains. docs/brains.md has their formats.
#pragma once

#include <cstdio>
#include <filesystem>

#include "sim/brain/brain_model.h"
#include "sim/crowd/crowd.h"

namespace throng::brain {

/// Finds the fewest keys, as it goes, such that straight lines between them stay within a tolerance
/// of every sample along each axis.
class CurveFitter {
public:
    struct Key {
        int64_t frame = 0;
        Tuple position{};
    };

    explicit CurveFitter(const Key& first) : key_(first), last_(first) {}

    /// Gives the sample before this one, if that has to be a key.
    std::optional<Key> add(const Key& sample, int32_t tolerance);
    /// The last sample, unless it is a key already.
    std::optional<Key> end() const {
        return last_.frame != key_.frame ? std::optional(last_) : std::nullopt;
    }

private:
    Key key_;
    Key last_;
    /// The slopes from the key that pass all samples since.
    std::array<double, 3> least_{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    std::array<double, 3> most_{HUGE_VAL, HUGE_VAL, HUGE_VAL};
};

class Recorder {
public:
    static constexpr uint64_t kMaxFileBytes = uint64_t{16} << 30;

    /// Null if the scene names no file. Files of those names in `folder` are replaced.
    static Result<std::unique_ptr<Recorder>> open(const Flock& flock,
                                                  const std::filesystem::path& folder);

    /// After each step, and once before the first.
    Result<void> record(Crowd& crowd);
    Result<void> finish();

private:
    struct File {
        Result<void> open(const std::filesystem::path& where, const char* header);
        /// Writes `text`, and clears it.
        Result<void> flush();

        std::filesystem::path path;
        std::unique_ptr<FILE, int (*)(FILE*)> stream{nullptr, fclose};
        std::string text;
        uint64_t size = 0;
    };

    explicit Recorder(const Flock& flock) : flock_(flock), model_(*brains_of(flock)) {}

    void write_key(size_t id, const std::optional<CurveFitter::Key>& key);

    Flock flock_;
    const BrainModel& model_;
    File frames_;
    File curves_;
    std::vector<CurveFitter> fitters_;
    std::vector<int32_t> memory_;
};

}  // namespace throng::brain
