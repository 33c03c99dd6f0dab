// All kernels, as members of a C++ dialect that has `memory` and knows how to load, store, gather
// and scatter an Int.

#include "sim/crowd/rules/body.glsl"

Int read_work(int at) const {
    return load(&memory.work[at]);
}
void write_work(int at, Int value) {
    store(&memory.work[at], value);
}
Int fetch_work(Int index) const {
    return gather(memory.work.data(), index);
}
void put_work(Int index, Int value, Bool wanted) {
    scatter(memory.work.data(), index, value, wanted);
}
Int read_cell(int at) const {
    return load(&memory.cells[at]);
}
Int fetch_cell(Int index) const {
    return gather(memory.cells.data(), index);
}
Int fetch_table(Int index) const {
    return gather(memory.table.data(), index);
}
int table_at(int at) const {
    return memory.table[at];
}

Int fetch_position(Int index, int axis) const {
    return gather(memory.sets[kCurrent][PassMemory::X + axis].data(), index);
}

template <typename Field>
static Body body_from(Field field) {
    return {field(PassMemory::Id),
            {{field(PassMemory::X), field(PassMemory::Y), field(PassMemory::Z)},
             {field(PassMemory::Vx), field(PassMemory::Vy), field(PassMemory::Vz)}},
            field(PassMemory::Spare)};
}

Body read_body(int set, int first) const {
    return body_from([&](int field) { return load(&memory.sets[set][field][first]); });
}

Body fetch_body(int set, Int index) const {
    return body_from([&](int field) { return gather(memory.sets[set][field].data(), index); });
}

void write_body(int set, int first, const Body& body) {
    const Motion& motion = body.motion;
    int field = 0;
    for (const Int& value : {motion.position.x, motion.position.y, motion.position.z, body.id,
                             motion.velocity.x, motion.velocity.y, motion.velocity.z, body.spare}) {
        store(&memory.sets[set][field++][first], value);
    }
}

#include "sim/crowd/rules/transition.glsl"

#include "sim/crowd/rules/field.glsl"
#include "sim/crowd/rules/herd.glsl"
#include "sim/crowd/rules/machine.glsl"

void run_pass(int first, const Pass& pass) {
    if (memory.family == ModelFamily::Herd) {
        run_herd_pass(first, pass);
    } else if (memory.family == ModelFamily::Field) {
        run_field_pass(first, pass);
    } else {
        run_machine_pass(first, pass);
    }
}
