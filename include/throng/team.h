// Throng::team: agents on any machines that act as one team, without a server. Each has a proxy
// that shares its beliefs with the others over encrypted UDP, and tells it its role in the team's
// plans. docs/teams.md describes team programs.
#pragma once

#include <filesystem>
#include <map>
#include <vector>

#include "throng/machine.h"
#include "throng/result.h"

namespace throng::team {

using Atom = std::variant<bool, double, std::string>;
/// One atom, or a list of several.
using Value = std::vector<Atom>;
/// By "belief.attribute".
using Updates = std::map<std::string, Value>;

enum class Outcome { Achieved = 1, Impossible, Irrelevant };

class Proxy;

/// Your agent. Override what you need. A callback may use the proxy, but must not destroy it.
class Agent {
public:
    virtual ~Agent() = default;

    /// The plans or someone's role have changed.
    virtual void on_intentions(Proxy& /*proxy*/) {}
    virtual void on_beliefs(Proxy& /*proxy*/, const std::vector<std::string>& /*changed*/) {}
    /// The members or the leader have changed.
    virtual void on_team(Proxy& /*proxy*/) {}
    /// An update has turned out not to fit the team's beliefs.
    virtual void on_refused(const Error& /*error*/) {}

    /// On the leader, ahead of each allocation of a role whose `before` is `hook`. The updates
    /// count for that allocation only.
    virtual Updates before(Proxy& /*proxy*/, const std::string& /*hook*/) { return {}; }
    /// On the leader: how well `member` suits the roles whose `preference` is `hook`. Higher is
    /// better. Empty takes the member's attribute in the belief of that name.
    virtual std::optional<double> preference(Proxy& /*proxy*/, const std::string& /*hook*/,
                                             const std::string& /*member*/) {
        return std::nullopt;
    }
};

struct Options {
    std::filesystem::path program;
    std::string name;  ///< Of one of the program's members. Empty: its `myself`.
    /// The secret that all members share; made if missing. Empty: that of `throng-proxy`.
    std::filesystem::path key_file;
    std::string bind;  ///< HOST:PORT, in place of this member's.
};

class Proxy {
public:
    /// It works with those of `throng-proxy run`. `agent` must outlive it.
    static Result<std::unique_ptr<Proxy>> join(Machine& machine, const Options& options,
                                               Agent& agent);
    virtual ~Proxy() = default;

    /// Makes the updates mutual belief, all in one step. They show only once the team has them.
    virtual Result<void> believe(const Updates& updates) = 0;
    /// Ends a plan, which releases its roles.
    virtual Result<void> conclude(const std::string& plan, Outcome outcome) = 0;
    /// How many of those two have not reached the team yet.
    virtual size_t backlog() const = 0;

    /// Empty if there is no such "belief.attribute". Names ignore letter case.
    virtual Value belief(const std::string& name) const = 0;
    virtual std::vector<std::string> plans() const = 0;
    /// Empty for none.
    virtual std::string role() const = 0;
    /// By member.
    virtual std::map<std::string, std::string> roles() const = 0;

    virtual std::string name() const = 0;
    /// Those who are present. Empty until the team has formed.
    virtual std::vector<std::string> members() const = 0;
    /// Empty while there is none.
    virtual std::string leader() const = 0;
};

}  // namespace throng::team
