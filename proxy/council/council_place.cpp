#include "proxy/council/council_place.h"

#include "proxy/council/directory.h"
#include "security/key_file.h"
#include "shared/runtime/asio_runtime.h"
#include "shared/text.h"

namespace throng {
namespace {

Result<size_t> find_self(const Directory& directory, const std::string& given) {
    const std::string& name = given.empty() ? directory.myself : given;
    std::vector<std::string> names;
    for (const Directory::Entry& member : directory.members) {
        if (same_name(member.name, name)) {
            return names.size();
        }
        names.push_back(member.name);
    }
    if (name.empty()) {
        return bad_input("say which member this is, with --name or the composition's 'myself'; {}",
                         suggest("", names));
    }
    return bad_input("'{}' is not a member of the team; {}", name, suggest(name, names));
}

Result<std::vector<std::vector<Address>>> resolve_members(const Directory& directory) {
    std::vector<std::vector<Address>> all;
    for (const Directory::Entry& member : directory.members) {
        const auto addresses = resolve_address(member.host_and_port);
        if (!addresses) {
            return addresses.error().within("the host of " + member.name);
        }
        for (size_t other = 0; other < all.size(); ++other) {
            if (all[other].front() == addresses->front()) {
                return bad_input("{} and {} are both at {}; give each a port of its own",
                                 directory.members[other].name, member.name, member.host_and_port);
            }
        }
        all.push_back(*addresses);
    }
    return all;
}

}  // namespace

Result<CouncilSetup> prepare_council(TeamProgram program, const CouncilPlace& place,
                                     Runtime& runtime) {
    const auto directory = extract_directory(program);
    THRONG_TRY(directory);
    const auto self = find_self(*directory, place.name);
    THRONG_TRY(self);
    auto addresses = resolve_members(*directory);
    THRONG_TRY(addresses);
    const auto bind = place.bind.empty() ? (*addresses)[*self] : resolve_address(place.bind);
    if (!bind) {
        return bind.error().within("--bind");
    }
    std::error_code ignored;
    std::filesystem::create_directories(std::filesystem::path(place.key_file).parent_path(),
                                        ignored);
    const auto key = open_key_file(
        place.key_file, "A team's secret key. Every member's proxy needs this file.", runtime);
    THRONG_TRY(key);
    return CouncilSetup{std::move(program), std::move(*addresses), *self, bind->front(), *key};
}

}  // namespace throng
