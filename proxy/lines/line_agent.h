// Stands in for an agent in another process: it turns that agent's JSON lines into calls of the
// proxy, and the proxy's news into lines. docs/teams.md lists them.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <set>

#include "proxy/team_agent.h"

namespace throng {

class LineAgent final : public TeamAgent {
public:
    static constexpr int kVersion = 1;

    /// `hooks` are the `before` hooks that the agent answers.
    LineAgent(std::function<void(std::string_view)> write, const std::vector<std::string>& hooks)
        : write_(std::move(write)), hooks_(hooks.begin(), hooks.end()) {}

    /// Writes the first line.
    void greet(const TeamProxy& proxy);
    /// A line that cannot be used changes nothing, and is answered with an error.
    void read(TeamProxy& proxy, const Result<std::string>& line);

    /// The first of those errors, with its line's number.
    const std::optional<Error>& first_error() const { return first_error_; }

    void on_intentions(TeamProxy& proxy) override;
    void on_beliefs(TeamProxy& proxy, const std::vector<AttributeName>& changed) override;
    void on_team(TeamProxy& proxy) override;
    void on_refused(const Error& error) override;
    void before(const std::string& hook, const Prepared& done) override;

private:
    Result<void> obey(TeamProxy& proxy, const std::string& line);
    Result<void> answer_hook(const nlohmann::ordered_json& request);

    std::function<void(std::string_view)> write_;
    std::set<std::string, IgnoringCase> hooks_;
    ByName<std::pair<uint64_t, Prepared>> asked_;  ///< By hook: the latest question.
    uint64_t questions_ = 0;
    uint64_t lines_ = 0;
    std::optional<Error> first_error_;
};

}  // namespace throng
