#include "proxy/council/council_place.h"

#include <algorithm>

#include "proxy/council/directory.h"
#include "security/key_file.h"
#include "shared/log.h"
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

/// A member whose name does not resolve counts as absent, and is looked up again later.
Result<std::vector<Destination>> resolve_members(const Directory& directory, Runtime& runtime) {
    std::vector<Destination> all;
    for (const Directory::Entry& member : directory.members) {
        const auto name = HostName::parse(member.host_and_port);
        if (!name) {
            return name.error().within("the host of " + member.name);
        }
        const auto addresses = runtime.resolve_now(*name);
        if (!addresses) {
            log::warning("the host of {}: {}", member.name, addresses.error().message);
        }
        for (size_t other = 0; addresses && other < all.size(); ++other) {
            if (std::ranges::count(all[other].addresses, addresses->front()) > 0) {
                return bad_input("{} and {} are both at {}; give each a port of its own",
                                 directory.members[other].name, member.name, member.host_and_port);
            }
        }
        all.push_back({addresses ? *addresses : std::vector<Address>(),
                       name->literal() ? std::nullopt : std::optional(*name)});
    }
    return all;
}

Result<Address> resolve_bind(const std::string& host_and_port, Runtime& runtime) {
    const auto name = HostName::parse(host_and_port);
    THRONG_TRY(name);
    const auto addresses = runtime.resolve_now(*name);
    THRONG_TRY(addresses);
    return addresses->front();
}

}  // namespace

Result<CouncilSetup> prepare_council(TeamProgram program, const CouncilPlace& place,
                                     Runtime& runtime) {
    const auto directory = extract_directory(program);
    THRONG_TRY(directory);
    const auto self = find_self(*directory, place.name);
    THRONG_TRY(self);
    const Directory::Entry& own = directory->members[*self];
    const auto bind = resolve_bind(place.bind.empty() ? own.host_and_port : place.bind, runtime);
    if (!bind) {
        return bind.error().within(place.bind.empty() ? "the host of " + own.name : "--bind");
    }
    auto addresses = resolve_members(*directory, runtime);
    THRONG_TRY(addresses);
    std::error_code ignored;
    std::filesystem::create_directories(std::filesystem::path(place.key_file).parent_path(),
                                        ignored);
    const auto key = open_key_file(
        place.key_file, "A team's secret key. Every member's proxy needs this file.", runtime);
    THRONG_TRY(key);
    return CouncilSetup{std::move(program), std::move(*addresses), *self, *bind, *key};
}

}  // namespace throng
