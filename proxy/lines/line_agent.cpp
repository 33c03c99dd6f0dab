#include "proxy/lines/line_agent.h"

#include "proxy/replica/codec.h"
#include "shared/json.h"
#include "shared/text.h"

namespace throng {
namespace {

/// A request, its updates, and a list in one of them.
constexpr int kMaxDepth = 3;

Json json_of(const Value* value) {
    Json list = Json::array();
    for (const Atom& atom : value != nullptr ? *value : Value()) {
        const auto* number = std::get_if<double>(&atom);
        if (number != nullptr && std::abs(*number) < 0x1p53 && *number == std::floor(*number)) {
            list.push_back(static_cast<int64_t>(*number));
        } else {
            std::visit([&](const auto& held) { list.push_back(held); }, atom);
        }
    }
    return list.size() > 1 ? list : list.empty() ? Json() : list.front();
}

Json json_of(const Beliefs& beliefs) {
    // Ordered objects look for each new key among all before it.
    std::vector<std::pair<std::string, Json>> all;
    for (const auto& [belief, attributes] : beliefs.all) {
        for (const auto& [attribute, value] : attributes) {
            all.emplace_back(AttributeName{belief, attribute}.dotted(), json_of(&value));
        }
    }
    return Json::object_t(all.begin(), all.end());
}

Result<Value> value_of(const Json& json) {
    Value value;
    for (const Json& item : json.is_array() ? json : Json::array({json})) {
        if (item.is_boolean()) {
            value.emplace_back(item.get<bool>());
        } else if (item.is_number()) {
            value.emplace_back(item.get<double>());
        } else if (item.is_string()) {
            value.emplace_back(item.get<std::string>());
        } else {
            return bad_input("a value is true, false, a number, text, or a list of those");
        }
    }
    return value;
}

Result<std::vector<BeliefUpdate>> updates_of(const Json& json) {
    if (!json.is_object()) {
        return bad_input(R"('set' takes an object, such as {{"flag.have": true}})");
    }
    std::vector<BeliefUpdate> updates;
    for (const auto& [dotted, given] : json.items()) {
        const size_t dot = std::min(dotted.find('.'), dotted.size());
        auto value = value_of(given);
        if (!value) {
            return value.error().within(dotted);
        }
        updates.push_back({{dotted.substr(0, dot), dotted.substr(std::min(dot + 1, dotted.size()))},
                           std::move(*value)});
        THRONG_TRY(check_update(updates.back()));
    }
    return updates;
}

/// With its keys in lower case.
Result<Json> parse_request(const std::string& line) {
    bool too_deep = false;
    const auto limit_depth = [&](int depth, Json::parse_event_t, Json&) {
        too_deep = too_deep || depth > kMaxDepth;
        return !too_deep;
    };
    Json parsed;
    try {
        parsed = Json::parse(line, limit_depth);
    } catch (const Json::exception& error) {
        const std::string_view text = error.what();
        return bad_input("it is not JSON: {}", text.substr(text.find("] ") + 2, 200));
    }
    if (too_deep || !parsed.is_object() || parsed.empty() || parsed.size() > 2) {
        return bad_input(R"(a line is one request, such as {{"set": {{"flag.have": true}}}})");
    }
    Json request;
    for (const auto& [key, value] : parsed.items()) {
        request[lower_case(key)] = value;
    }
    return request;
}

}  // namespace

void LineAgent::greet(const TeamProxy& proxy) {
    write_(json_line({{"event", "hello"},
                      {"version", kVersion},
                      {"name", proxy.name()},
                      {"beliefs", json_of(proxy.beliefs())}}));
}

void LineAgent::read(TeamProxy& proxy, const Result<std::string>& line) {
    ++lines_;
    const auto obeyed = !line                 ? line.error()
                        : trim(*line).empty() ? Result<void>()
                                              : obey(proxy, *line);
    if (!obeyed) {
        write_(
            json_line({{"event", "error"}, {"line", lines_}, {"message", obeyed.error().message}}));
        first_error_ = first_error_.value_or(obeyed.error().within(fmt::format("line {}", lines_)));
    }
}

Result<void> LineAgent::obey(TeamProxy& proxy, const std::string& line) {
    const auto request = parse_request(line);
    THRONG_TRY(request);
    if (request->contains("done")) {
        return answer_hook(*request);
    }
    if (request->size() > 1) {
        return bad_input("a line holds one request; put each on a line of its own");
    }
    const std::string& key = request->begin().key();
    const Json& value = request->front();
    if (key == "set") {
        auto updates = updates_of(value);
        THRONG_TRY(updates);
        return proxy.believe(std::move(*updates));
    }
    if (key == "get") {
        if (!value.is_string() || !same_name(value.get<std::string>(), "beliefs")) {
            return bad_input(R"(the only thing to get is "beliefs")");
        }
        write_(json_line({{"event", "beliefs"}, {"beliefs", json_of(proxy.beliefs())}}));
        return {};
    }
    const auto* word = std::find(kOutcomeWords.begin() + 1, kOutcomeWords.end(), key);
    if (word == kOutcomeWords.end()) {
        return bad_input(
            "unknown request '{}'; {}", key,
            suggest(key, {"set", "achieved", "impossible", "irrelevant", "get", "done"}));
    }
    if (!value.is_string()) {
        return bad_input("'{}' takes the name of a plan", key);
    }
    return proxy.conclude(value.get<std::string>(),
                          static_cast<PlanOutcome>(word - kOutcomeWords.begin()));
}

Result<void> LineAgent::answer_hook(const Json& request) {
    const Json& id = request.at("done");
    if (!id.is_number_unsigned() || id.get<uint64_t>() > questions_ ||
        request.size() > 1 + request.count("set")) {
        return bad_input("'done' takes the id of a 'before' event, and may come with a 'set'");
    }
    auto updates = updates_of(request.value("set", Json::object()));
    THRONG_TRY(updates);
    const auto asked = std::find_if(asked_.begin(), asked_.end(), [&](const auto& entry) {
        return entry.second.first == id.get<uint64_t>();
    });
    if (asked != asked_.end()) {
        asked_.extract(asked).mapped().second(std::move(*updates));
    }
    return {};
}

void LineAgent::on_intentions(TeamProxy& proxy) {
    const Intentions& intentions = proxy.intentions();
    write_(json_line({{"event", "roles"},
                      {"role", proxy.role().empty() ? Json() : Json(proxy.role())},
                      {"plans", intentions.plans},
                      {"roles", Json::object_t(intentions.roles.begin(), intentions.roles.end())},
                      {"unfilled", intentions.unfilled}}));
}

void LineAgent::on_beliefs(TeamProxy& proxy, const std::vector<AttributeName>& changed) {
    Json values = Json::object();
    for (const AttributeName& name : changed) {
        values[proxy.beliefs().spelling_of(name).dotted()] = json_of(proxy.beliefs().find(name));
    }
    write_(json_line({{"event", "changed"}, {"beliefs", values}}));
}

void LineAgent::on_team(TeamProxy& proxy) {
    write_(
        json_line({{"event", "team"}, {"members", proxy.members()}, {"leader", proxy.leader()}}));
}

void LineAgent::on_refused(const Error& error) {
    write_(json_line({{"event", "error"}, {"message", error.message}}));
    first_error_ = first_error_.value_or(error);
}

void LineAgent::before(const std::string& hook, const Prepared& done) {
    if (!hooks_.contains(hook)) {
        done({});
        return;
    }
    asked_[hook] = {++questions_, done};
    write_(json_line({{"event", "before"}, {"hook", hook}, {"id", questions_}}));
}

}  // namespace throng
