#include "shared/scene_pack.h"

#include <set>

#include "shared/files.h"
#include "shared/text.h"

namespace throng {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kMagic = "THRP";
constexpr uint8_t kFormatVersion = 1;

size_t word_size(std::string_view rest) {
    if (rest[0] == '"') {
        const size_t end = std::min(rest.find_first_of("\"\n", 1), rest.size() - 1);
        return end + (rest[end] == '\n' ? 0 : 1);
    }
    size_t size = 1;
    const auto ends_word = [](std::string_view after) {
        return after.find_first_of(" \t\n;,") == 0 || after.starts_with("//") ||
               after.starts_with("/*") || after.starts_with("\xc2\xa0");
    };
    while (rest[0] != ';' && rest[0] != ',' && size < rest.size() &&
           !ends_word(rest.substr(size, 2))) {
        ++size;
    }
    return size;
}

bool is_part_of_a_scene(const fs::path& name) {
    static const std::set<std::string> kinds{".bs", ".arf", ".obj", ".png", ".bmp"};
    return kinds.contains(lower_case(name.extension().string()));
}

}  // namespace

std::vector<std::vector<SceneWord>> split_scene(std::string_view text) {
    std::vector<std::vector<SceneWord>> statements;
    bool ended = true;
    for (TextCursor cursor(text); !cursor.rest().empty();) {
        const bool on_new_line = cursor.place().line > cursor.previous_end().line;
        SceneWord word{{}, cursor.place()};
        word.text = cursor.take(word_size(cursor.rest()));
        if (word.text == ";" || word.text == ",") {
            ended = ended || word.text == ";";
            continue;
        }
        if (std::exchange(ended, false) ||
            (on_new_line && word.text.find_first_of("0123456789+-.") != 0)) {
            statements.emplace_back();
        }
        std::erase(word.text, '"');
        std::replace(word.text.begin(), word.text.end(), '\\', '/');
        statements.back().push_back(std::move(word));
    }
    return statements;
}

std::string source_name(const std::string& name) {
    fs::path path = name;
    return lower_case(path.extension().string()) == ".comp" ? path.replace_extension(".bs").string()
                                                            : name;
}

Result<ScenePack> ScenePack::gather(const fs::path& scene) {
    if (lower_case(scene.extension().string()) != ".fl") {
        return bad_input("{}: the scene of a match is a .fl file", scene.string());
    }
    const auto text = read_text_file(scene, kMaxSceneBytes);
    THRONG_TRY(text);
    ScenePack pack{{{scene.filename().string(), *text}}};
    std::error_code ignored;
    const fs::path folder =
        fs::weakly_canonical(fs::absolute(scene, ignored).parent_path(), ignored);
    std::set<std::string> seen;
    size_t size = pack.encode().size();
    for (const std::vector<SceneWord>& statement : split_scene(*text)) {
        for (const SceneWord& word : statement) {
            const std::string name = source_name(word.text);
            if (!is_part_of_a_scene(name) || !seen.insert(name).second) {
                continue;
            }
            const fs::path path = fs::weakly_canonical(folder / name, ignored);
            const auto content =
                std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first ==
                        folder.end()
                    ? read_file(path, kMaxBytes)
                    : bad_input(
                          "'{}' lies outside the scene's folder, and would go to every player; "
                          "move it in",
                          name);
            if (!content) {
                return bad_input("{}",
                                 at_place(scene.string(), word.place, content.error().message));
            }
            pack.files.emplace_back(name, *content);
            size += 8 + name.size() + content->size();
            if (size > kMaxBytes || pack.files.size() > kMaxFiles) {
                return bad_input("{}: the scene of a match has at most {} files and {} MiB",
                                 scene.string(), kMaxFiles, kMaxBytes >> 20);
            }
        }
    }
    return pack;
}

Bytes ScenePack::encode() const {
    ByteWriter bytes;
    bytes.append(bytes_of(kMagic)).number(kFormatVersion, 1);
    for (const auto& [name, content] : files) {
        bytes.number(name.size(), 4)
            .append(bytes_of(name))
            .number(content.size(), 4)
            .append(bytes_of(content));
    }
    return bytes.take();
}

Result<ScenePack> ScenePack::decode(ByteView bytes) {
    ByteReader reader(bytes);
    if (bytes.size() > kMaxBytes || string_of(reader.take(kMagic.size())) != kMagic) {
        return bad_input("this is not a packed scene");
    }
    if (const auto version = reader.number<uint8_t>(); version != kFormatVersion) {
        return bad_input("the scene is packed in format {}, and this program reads {}", version,
                         kFormatVersion);
    }
    ScenePack pack;
    while (!reader.rest().empty() && pack.files.size() < kMaxFiles) {
        std::string name = string_of(reader.take(reader.number<uint32_t>()));
        pack.files.emplace_back(std::move(name), string_of(reader.take(reader.number<uint32_t>())));
    }
    if (!reader.finished() || pack.files.empty()) {
        return bad_input("the packed scene is damaged");
    }
    return pack;
}

}  // namespace throng
