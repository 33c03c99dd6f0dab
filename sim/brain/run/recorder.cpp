#include "sim/brain/run/recorder.h"

#include <fmt/format.h>

#include <cstring>

namespace throng::brain {

std::optional<CurveFitter::Key> CurveFitter::add(const Key& sample, int32_t tolerance) {
    const auto slope = [&](int axis, double margin) {
        return (margin + sample.position[axis] - key_.position[axis]) /
               static_cast<double>(sample.frame - key_.frame);
    };
    std::optional<Key> key;
    for (int axis = 0; axis < 3 && !key; ++axis) {
        if (slope(axis, 0) < least_[axis] || slope(axis, 0) > most_[axis]) {
            key = last_;
            *this = CurveFitter(last_);
        }
    }
    for (int axis = 0; axis < 3; ++axis) {
        least_[axis] = std::max(least_[axis], slope(axis, -tolerance));
        most_[axis] = std::min(most_[axis], slope(axis, tolerance));
    }
    last_ = sample;
    return key;
}

Result<void> Recorder::File::open(const std::filesystem::path& where, const char* header) {
    path = where;
    // Made anew, so that a link of that name leads nowhere.
    if (std::error_code ignored; !is_directory(symlink_status(path, ignored))) {
        std::filesystem::remove(path, ignored);
    }
    stream.reset(std::fopen(path.c_str(), "wxe"));
    if (!stream) {
        return bad_input("cannot write {}: {}", path.string(), std::strerror(errno));
    }
    text = header;
    return flush();
}

Result<void> Recorder::File::flush() {
    if ((size += text.size()) > kMaxFileBytes) {
        return failure("{} has reached the limit of {} GiB", path.string(), kMaxFileBytes >> 30);
    }
    if (stream && (std::fwrite(text.data(), 1, text.size(), stream.get()) != text.size() ||
                   std::fflush(stream.get()) != 0)) {
        return failure("cannot write {}: {}", path.string(), std::strerror(errno));
    }
    text.clear();
    return {};
}

Result<std::unique_ptr<Recorder>> Recorder::open(const Flock& flock,
                                                 const std::filesystem::path& folder) {
    const World* world = flock.scene().brains.get();
    if (world == nullptr || (world->outputs.frames.empty() && world->outputs.curves.empty())) {
        return std::unique_ptr<Recorder>();
    }
    std::error_code ignored;
    std::filesystem::create_directories(folder, ignored);
    std::unique_ptr<Recorder> recorder(new Recorder(flock));
    if (!world->outputs.frames.empty()) {
        THRONG_TRY(
            recorder->frames_.open(folder / world->outputs.frames, "frame,id,x,y,z,dx,dy,dz\n"));
    }
    if (!world->outputs.curves.empty()) {
        THRONG_TRY(recorder->curves_.open(folder / world->outputs.curves, "frame,id,x,y,z\n"));
    }
    return recorder;
}

void Recorder::write_key(size_t id, const std::optional<CurveFitter::Key>& key) {
    if (key) {
        curves_.text +=
            fmt::format("{},{},{},{},{}\n", key->frame, id, number_text(key->position[0]),
                        number_text(key->position[1]), number_text(key->position[2]));
    }
}

Result<void> Recorder::record(Crowd& crowd) {
    const Outputs& outputs = model_.world().outputs;
    const bool whole_frame = frames_.stream && crowd.steps() % outputs.frame_skip == 0;
    if (!whole_frame && !curves_.stream) {
        return {};
    }
    THRONG_TRY(crowd.read_memory(memory_));
    const int64_t frame = int64_t{crowd.steps()} + outputs.frame_offset;
    for (size_t id = 0; id < static_cast<size_t>(flock_.params().agents); ++id) {
        const std::span<const int32_t> row(&memory_[id * model_.params().width],
                                           kCollideFlagColumn);
        if (whole_frame) {
            frames_.text += fmt::format("{},{}", frame, id);
            std::for_each(row.begin(), row.end(),
                          [&](int32_t number) { frames_.text += "," + number_text(number); });
            frames_.text += '\n';
        }
        const CurveFitter::Key sample{frame, {row[0], row[1], row[2]}};
        if (curves_.stream && id == fitters_.size()) {
            fitters_.emplace_back(sample);
            write_key(id, sample);
        } else if (curves_.stream) {
            write_key(id, fitters_[id].add(sample, outputs.tolerance));
        }
    }
    THRONG_TRY(frames_.flush());
    return curves_.flush();
}

Result<void> Recorder::finish() {
    for (size_t id = 0; id < fitters_.size(); ++id) {
        write_key(id, fitters_[id].end());
    }
    fitters_.clear();
    return curves_.flush();
}

}  // namespace throng::brain
