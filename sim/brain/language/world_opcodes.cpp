// The opcodes that reach beyond a brain's own variables: its globals, other agents, the ground,
// obstacles and noise.

#include <cstddef>

#include "shared/text.h"
#include "sim/brain/code/maths.h"
#include "sim/brain/language/compiler.h"
#include "sim/brain/language/opcodes.h"
#include "sim/brain/world/senses.h"

namespace throng::brain {
namespace {

Opcode getter(const std::string& name, Register first) {
    return {{name}, "T", [first](Compiler& c) { c.set(0, c.builder().triple_at(first)); }};
}

Opcode setter(const std::string& name, Register first) {
    return {{name}, "t", [first](Compiler& c) {
                c.builder().assign(c.builder().triple_at(first), c.triple(0));
            }};
}

Num of_emitter(Compiler& c, size_t offset, int axis = 0) {
    return c.builder().table(c.builder().at(kEmitter),
                             static_cast<int>(offset / sizeof(int)) + axis);
}

bool check_visiting(Compiler& c) {
    if (!c.is_visiting()) {
        c.fail(
            fmt::format("{} needs another agent; put it between LoopBin and LoopBinEnd", c.name()));
    }
    return c.is_visiting();
}

/// Calls `use(axis, column)` for each number of the other agent's variable.
template <typename Use>
void for_each_shared(Compiler& c, size_t theirs, Use use) {
    const int first = c.setting().shared.at(lower_case(c.operand(theirs).name));
    for (int axis = 0; check_visiting(c) && axis < (is_tuple(c.operand(theirs).type) ? 3 : 1);
         ++axis) {
        use(axis, first + axis);
    }
}

void get_other(Compiler& c) {
    const Num zero = c.builder().raw(0);
    for_each_shared(c, 1, [&](int axis, int column) {
        c.builder().assign(c.number(0, axis), Op::Other, zero, zero, kSeenShared + column);
    });
}

void set_other(Compiler& c) {
    for_each_shared(c, 0,
                    [&](int axis, int column) { c.builder().post(column, c.number(1, axis)); });
}

void is_self(Compiler& c) {
    const Num zero = c.builder().raw(0);
    if (check_visiting(c)) {
        c.builder().assign(c.number(0), Op::Equal,
                           c.builder().compute(Op::Other, zero, zero, zero, kSeenId),
                           c.builder().at(kId));
    }
}

void get_stimulus(Compiler& c) {
    if (c.phase() != kUpdate) {
        c.fail("only the UpdateFunction feels stimuli; move this there");
    }
    c.set(0, c.builder().triple_at(kStimulus));
}

void get_time(Compiler& c) {
    Builder& builder = c.builder();
    c.set(0, builder.at(kStep) / builder.raw(c.setting().steps_per_second));
}

void get_bounds(Compiler& c) {
    c.set(0, constant(c.builder(), c.setting().world.low));
    c.set(1, constant(c.builder(), c.setting().world.high));
}

/// Upright, and standing on their positions.
void collide_cylinders(Compiler& c) {
    const Triple apart = c.triple(1) - c.triple(4);
    const Num beside = c.number(2) + c.number(5) < length({apart[0], c.builder().raw(0), apart[2]});
    c.set(0, 1 - greatest(beside, greatest(c.number(6) < apart[1], c.number(3) < -apart[1])));
}

Opcode contact_opcode(std::vector<std::string> names,
                      Contact (*find)(const Triple&, Num, const Setting&)) {
    return {std::move(names), "BtfT", [find](Compiler& c) {
                const Contact contact = find(c.triple(1), c.number(2), c.setting());
                c.set(0, contact.hit);
                c.set(3, contact.normal);
            }};
}

void get_noise(Compiler& c) {
    Builder& builder = c.builder();
    const Triple point = c.triple(1);
    if (!is_tuple(c.operand(0).type)) {
        c.set(0, noise_at(point, builder.raw(0)));
        return;
    }
    const Triple values = each_axis([&](int) { return builder.copy(builder.raw(0)); });
    builder.repeat(3, 1, [&](Num axis) {
        builder.assign(values, {values[1], values[2], noise_at(point, axis)});
    });
    c.set(0, values);
}

}  // namespace

Opcodes world_opcodes() {
    return {
        getter("GetGlobalPos", kPosition),
        setter("SetGlobalPos", kPosition),
        getter("GetGlobalDir", kDirection),
        setter("SetGlobalDir", kDirection),
        getter("GetGlobalCentroid", kCentroid),
        setter("SetGlobalCentroid", kCentroid),
        {{"GetGlobalCollideFlag"},
         "B",
         [](Compiler& c) { c.set(0, c.builder().at(kCollideFlag)); }},
        {{"SetGlobalCollideFlag"},
         "f",
         [](Compiler& c) {
             c.builder().assign(c.builder().at(kCollideFlag), Op::Less, c.builder().raw(0),
                                c.number(0));
         }},
        {{"GetGlobalSpecies"},
         "F",
         [](Compiler& c) { c.set(0, of_emitter(c, offsetof(BrainEmitter, species))); }},
        {{"GetGlobalRadius"},
         "F",
         [](Compiler& c) { c.set(0, of_emitter(c, offsetof(BrainEmitter, radius))); }},
        {{"GetGlobalSize"},
         "T",
         [](Compiler& c) {
             c.set(0, each_axis([&](int axis) {
                       return of_emitter(c, offsetof(BrainEmitter, size), axis);
                   }));
         }},
        {{"GetTime"}, "F", get_time},
        {{"GetWorldBounds"}, "TT", get_bounds},
        {{"GetStimulus"}, "T", get_stimulus},
        {{"SetGPYLevel", "GetGPYLevel"},
         "T",
         [](Compiler& c) {
             c.builder().assign(c.number(0, 1), ground_under(c.triple(0), c.setting()));
         }},
        {{"PushGPYLevel", "FpushGPYLevel"},
         "",
         [](Compiler& c) {
             c.builder().assign(c.push(Stack::Float)[0],
                                ground_under(c.builder().triple_at(kPosition), c.setting()));
         }},
        {{"GetAgentI"}, "An", get_other},
        {{"SetAgentI"}, "na", set_other},
        {{"IsSelf"}, "B", is_self},
        {{"SphereSphereCollision", "SphereSphere"},
         "Btftf",
         [](Compiler& c) {
             c.set(0, 1 - (c.number(2) + c.number(4) < length(c.triple(1) - c.triple(3))));
         }},
        {{"CylinderCylinderCollision", "CylinderCylinder"}, "Btfftff", collide_cylinders},
        contact_opcode({"SpherePlaneCollision", "SpherePlane"}, plane_contact),
        contact_opcode({"SphereEnvObjCollision", "SphereEnvObjectCollision", "SphereEnvObj"},
                       obstacle_contact),
        {{"UseNoise"},
         "ff",
         [](Compiler& c) {
             c.builder().assign(c.builder().at(kNoiseType), c.number(0));
             c.builder().assign(c.builder().at(kNoiseScale), c.number(1));
         }},
        {{"GetNoiseValue"}, "At", get_noise},
    };
}

}  // namespace throng::brain
