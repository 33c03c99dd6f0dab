#include "sim/files/obj_file.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "shared/files.h"
#include "shared/text.h"
#include "sim/files/polygon.h"

namespace throng {
namespace {

constexpr double kMaxCoordinate = 1e12;
constexpr size_t kMaxCornerTests = 300000000;

std::string_view next_word(std::string_view& line) {
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    const std::string_view word = line.substr(0, line.find_first_of(" \t"));
    line.remove_prefix(word.size());
    return word;
}

template <typename Number>
bool read_number(std::string_view word, Number& value) {
    word.remove_prefix(word.starts_with('+') ? 1 : 0);
    const auto parsed = std::from_chars(word.data(), word.data() + word.size(), value);
    return parsed.ec == std::errc() && parsed.ptr == word.data() + word.size();
}

/// Exporters write names and comments in whatever encoding their system has.
Result<std::string> decode(std::string_view bytes) {
    auto text = decode_text(bytes);
    if (text || bytes.find('\0') != std::string_view::npos) {
        return text;
    }
    std::string ascii(bytes);
    std::replace_if(
        ascii.begin(), ascii.end(), [](char byte) { return (byte & 0x80) != 0; }, '?');
    return decode_text(ascii);
}

class Reader {
public:
    explicit Reader(const std::string& source) : source_(source) {}

    Result<ObjFile> read(std::string_view text) {
        std::string joined;
        while (!text.empty()) {
            ++line_;
            const size_t end = std::min(text.find('\n'), text.size());
            const std::string_view line = text.substr(0, end);
            text.remove_prefix(std::min(end + 1, text.size()));
            joined.append(trim(line.substr(0, line.find('#'))));
            if (joined.ends_with('\\') && !text.empty()) {
                joined.back() = ' ';
                continue;
            }
            THRONG_TRY(at_line(add(joined)));
            joined.clear();
        }
        if (faces_.empty()) {
            return bad_input("{}: it has no faces; export it as an OBJ of polygons", source_);
        }
        // A face may name a vertex that comes after it.
        for (const Face& face : faces_) {
            line_ = face.line;
            THRONG_TRY(at_line(cut(std::span(corners_).subspan(face.first, face.count))));
        }
        return std::move(file_);
    }

private:
    struct Face {
        uint32_t line;
        uint32_t first;
        uint32_t count;
    };

    Result<void> at_line(const Result<void>& result) const {
        return result ? result : result.error().within(fmt::format("{}:{}", source_, line_));
    }

    static Error no_vertex(std::string_view word) {
        return bad_input("a face names the vertex '{}', and there is none such",
                         printable(word.substr(0, 32)));
    }

    Result<void> add(std::string_view line) {
        const std::string_view kind = next_word(line);
        if (kind == "v" || kind == "V") {
            return add_vertex(line);
        }
        return kind == "f" || kind == "F" ? add_face(line) : Result<void>();
    }

    Result<void> add_vertex(std::string_view line) {
        for (double& value : file_.vertices.emplace_back()) {
            const std::string_view word = next_word(line);
            if (!read_number(word, value) || !(std::abs(value) <= kMaxCoordinate)) {
                return bad_input(
                    "a vertex needs three numbers of at most {:g}, but has {}", kMaxCoordinate,
                    word.empty() ? "fewer" : "'" + printable(word.substr(0, 32)) + "'");
            }
        }
        if (file_.vertices.size() > 3 * ObjFile::kMaxTriangles) {
            return bad_input("there are more than {} vertices; decimate the mesh",
                             3 * ObjFile::kMaxTriangles);
        }
        return {};
    }

    Result<void> add_face(std::string_view line) {
        Face face{line_, static_cast<uint32_t>(corners_.size()), 0};
        const int64_t vertices = std::ssize(file_.vertices);
        for (std::string_view word; !(word = next_word(line)).empty(); ++face.count) {
            int32_t index = 0;
            word = word.substr(0, word.find('/'));
            if (!read_number(word, index) || index == 0 || index < -vertices) {
                return no_vertex(word);
            }
            corners_.push_back(index < 0 ? vertices + index : index - 1);
        }
        if (face.count < 3 || face.count > ObjFile::kMaxCorners) {
            return bad_input("a face has 3 to {} corners, not {}", ObjFile::kMaxCorners,
                             face.count);
        }
        faces_.push_back(face);
        if (corners_.size() - 2 * faces_.size() > ObjFile::kMaxTriangles) {
            return bad_input("there are more than {} triangles; decimate the mesh",
                             ObjFile::kMaxTriangles);
        }
        return {};
    }

    Result<void> cut(std::span<const uint32_t> corners) {
        if (const uint32_t last = *std::max_element(corners.begin(), corners.end());
            last >= file_.vertices.size()) {
            return no_vertex(std::to_string(last + 1));
        }
        if (corners.size() == 3) {
            file_.triangles.push_back({corners[0], corners[1], corners[2]});
        } else if ((tests_ += triangulate(file_.vertices, corners, file_.triangles)) >
                   kMaxCornerTests) {
            return bad_input("the polygons are too intricate; triangulate the mesh on export");
        }
        return {};
    }

    const std::string& source_;
    uint32_t line_ = 0;
    std::vector<Face> faces_;
    std::vector<uint32_t> corners_;
    size_t tests_ = 0;
    ObjFile file_;
};

}  // namespace

Result<ObjFile> ObjFile::parse(std::string_view bytes, const std::string& source) {
    const auto text = decode(bytes);
    if (!text) {
        return bad_input("{}: it is not an OBJ file, which is text ({})", source,
                         text.error().message);
    }
    return Reader(source).read(*text);
}

Result<ObjFile> ObjFile::load(const std::filesystem::path& path) {
    const auto bytes = read_file(path, kMaxFileBytes);
    THRONG_TRY(bytes);
    return parse(*bytes, path.string());
}

}  // namespace throng
