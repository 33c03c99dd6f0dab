#include "throng/team.h"

#include "proxy/council/council_place.h"
#include "proxy/language/parser.h"
#include "sdk/machine_inner.h"
#include "shared/text.h"

namespace throng::team {
namespace {

AttributeName undotted(const std::string& name) {
    const size_t dot = std::min(name.find('.'), name.size());
    return {name.substr(0, dot), name.substr(std::min(dot + 1, name.size()))};
}

Result<std::vector<BeliefUpdate>> listed(const Updates& updates) {
    std::vector<BeliefUpdate> list;
    for (const auto& [name, value] : updates) {
        list.push_back({undotted(name), value});
        if (list.back().name.attribute.empty() || value.empty()) {
            return bad_input("'{}' {}", printable(name),
                             value.empty() ? "has no value" : "is not belief.attribute");
        }
    }
    return list;
}

class CouncilProxy final : public Proxy, private TeamAgent {
public:
    explicit CouncilProxy(Agent& agent) : agent_(agent) {}

    Result<void> start(Runtime& runtime, CouncilSetup setup) {
        auto council = Council::join(runtime, std::move(setup), *this);
        THRONG_TRY(council);
        council_ = std::move(*council);
        return {};
    }

    Result<void> believe(const Updates& updates) override {
        auto list = listed(updates);
        THRONG_TRY(list);
        return inner().believe(std::move(*list));
    }
    Result<void> conclude(const std::string& plan, Outcome outcome) override {
        return inner().conclude(plan, static_cast<PlanOutcome>(outcome));
    }
    size_t backlog() const override { return inner().backlog(); }

    Value belief(const std::string& name) const override {
        const Value* found = (rated_ != nullptr ? *rated_ : inner().beliefs()).find(undotted(name));
        return found != nullptr ? *found : Value();
    }
    std::vector<std::string> plans() const override { return inner().intentions().plans; }
    std::string role() const override { return inner().role(); }
    std::map<std::string, std::string> roles() const override {
        return {inner().intentions().roles.begin(), inner().intentions().roles.end()};
    }
    std::string name() const override { return inner().name(); }
    std::vector<std::string> members() const override { return inner().members(); }
    std::string leader() const override { return inner().leader(); }

private:
    TeamProxy& inner() const { return council_->proxy(); }

    void on_intentions(TeamProxy& /*proxy*/) override { agent_.on_intentions(*this); }
    void on_team(TeamProxy& /*proxy*/) override { agent_.on_team(*this); }
    void on_refused(const Error& error) override { agent_.on_refused(error); }

    void on_beliefs(TeamProxy& /*proxy*/, const std::vector<AttributeName>& changed) override {
        std::vector<std::string> names(changed.size());
        std::transform(changed.begin(), changed.end(), names.begin(),
                       std::mem_fn(&AttributeName::dotted));
        agent_.on_beliefs(*this, names);
    }

    void before(const std::string& hook, const Prepared& done) override {
        auto list = listed(agent_.before(*this, hook));
        if (!list) {
            agent_.on_refused(list.error());
        }
        done(list ? std::move(*list) : std::vector<BeliefUpdate>());
    }

    std::optional<double> preference(const std::string& hook, const std::string& member,
                                     const Beliefs& beliefs) override {
        rated_ = &beliefs;
        const auto rating = agent_.preference(*this, hook, member);
        rated_ = nullptr;
        return rating;
    }

    Agent& agent_;
    const Beliefs* rated_ = nullptr;  ///< With the updates of before(), during preference().
    std::unique_ptr<Council> council_;
};

}  // namespace

Result<std::unique_ptr<Proxy>> Proxy::join(Machine& machine, const Options& options, Agent& agent) {
    auto program = load_team_program(options.program);
    THRONG_TRY(program);
    CouncilPlace place{.name = options.name, .bind = options.bind};
    if (!options.key_file.empty()) {
        place.key_file = options.key_file;
    }
    Runtime& runtime = *machine.inner().runtime;
    auto setup = prepare_council(std::move(*program), place, runtime);
    THRONG_TRY(setup);
    auto proxy = std::make_unique<CouncilProxy>(agent);
    THRONG_TRY(proxy->start(runtime, std::move(*setup)));
    return proxy;
}

}  // namespace throng::team
