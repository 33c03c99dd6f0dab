// The arguments of one statement of a .fl scene. After a mistake they give harmless values, and
// keep the first error.
#pragma once

#include <span>

#include "shared/scene_pack.h"
#include "sim/brain/world/brain_scene.h"

namespace throng::fl {

/// Of any coordinate or length. Sums and differences of a few then stay in range.
constexpr double kMaxCoordinate = 10000;

class Arguments {
public:
    /// `words` begin with the keyword. `usage` names the arguments.
    Arguments(std::span<const SceneWord> words, const char* usage) : words_(words), usage_(usage) {}

    size_t left() const { return words_.size() - next_; }
    bool at_number() const;

    int32_t number(double low = -kMaxCoordinate, double high = kMaxCoordinate);
    float real(double low = -kMaxCoordinate, double high = kMaxCoordinate);
    brain::Tuple tuple(double low = -kMaxCoordinate, double high = kMaxCoordinate);
    std::array<float, 3> reals();
    /// "true" and "false" count as 1 and 0.
    int64_t whole(int64_t low, int64_t high);
    std::string word();
    /// The index of one of the `count` things of that name before this statement.
    size_t index(size_t count, const char* what);

    /// About the argument that was taken last.
    void refuse(const std::string& message);
    /// Also refuses what is left over.
    const std::optional<std::pair<Place, std::string>>& finish();
    bool failed() const { return error_.has_value(); }

private:
    const SceneWord* take();

    std::span<const SceneWord> words_;
    const char* usage_;
    size_t next_ = 1;
    std::optional<std::pair<Place, std::string>> error_;
};

}  // namespace throng::fl
