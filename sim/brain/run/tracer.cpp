#include "sim/brain/run/tracer.h"

namespace throng::brain {

std::unique_ptr<Tracer> Tracer::of(const Flock& flock, Printer print) {
    const auto prints = [](const Code& code) {
        return std::any_of(code.shows.begin(), code.shows.end(),
                           [](const Show& shown) { return shown.kind <= Show::Kind::Trace; });
    };
    const BrainModel* model = brains_of(flock);
    if (model == nullptr ||
        std::none_of(model->programs().begin(), model->programs().end(), prints)) {
        return nullptr;
    }
    return std::unique_ptr<Tracer>(new Tracer(flock, std::move(print)));
}

Tracer::Tracer(const Flock& flock, Printer print)
    : flock_(flock),
      print_(std::move(print)),
      stepper_(*brains_of(flock), Stepper::Mode::Singly, 1,
               [this](const Code&, const Show& shown, std::span<const int32_t> registers) {
                   hear(shown, registers);
               }),
      tracing_(flock.params().agents) {
    stepper_.begin();
    end_step();
}

Result<void> Tracer::trace(Crowd& crowd, std::span<const Stimulus> stimuli) {
    if (lines_ >= kMaxLines) {
        return {};
    }
    THRONG_TRY(stepper_.copy(crowd));
    StepInput input{};
    flock_.pack(crowd.steps(), stimuli, input);
    input.switches = crowd.switches();
    stepper_.step(input);
    ++input.step;
    stepper_.draw(input, true);
    end_step();
    return {};
}

void Tracer::hear(const Show& shown, std::span<const int32_t> registers) {
    const int id = registers[kId];
    if (shown.kind == Show::Kind::TraceOn || shown.kind == Show::Kind::TraceOff) {
        tracing_[id] = shown.kind == Show::Kind::TraceOn;
    }
    if ((shown.kind == Show::Kind::Print || (shown.kind == Show::Kind::Trace && tracing_[id])) &&
        ++lines_in_step_ <= kMaxLinesInStep) {
        std::string line = fmt::format("step {} agent {}: {}", registers[kStep], id, shown.text);
        for (const Register at : shown.values) {
            line += " " + number_text(registers[at]);
        }
        print_(line);
        ++lines_;
    }
}

void Tracer::end_step() {
    if (const int64_t more = std::exchange(lines_in_step_, 0) - kMaxLinesInStep; more > 0) {
        print_(fmt::format("and {} more lines in that step", more));
    }
    if (lines_ >= kMaxLines) {
        print_(fmt::format("the brains have printed {} lines, and print no more", kMaxLines));
    }
}

std::vector<std::string> dump_agents(const Flock& flock, const CrowdSnapshot& state, int most) {
    const BrainModel& model = *brains_of(flock);
    std::vector<std::string> lines;
    for (const Agent& agent :
         std::span(state.agents).first(std::min<size_t>(most, state.agents.size()))) {
        std::string& line =
            lines.emplace_back(fmt::format("step {} agent {}:", state.steps, agent.id));
        const std::vector<Variable>& variables =
            model.world().emitters[agent.spare >> kKindShift].script->variables;
        for (size_t index = 0; index < variables.size(); ++index) {
            const char* before = "=";
            line += " " + variables[index].name;
            for (const int32_t part : model.value_of(state.memory, agent, index)) {
                line += std::exchange(before, ",") + number_text(part);
            }
        }
    }
    return lines;
}

}  // namespace throng::brain
