#version 450
#extension GL_GOOGLE_include_directive : require

// One pass of a scene of brains. The build only preprocesses this; the brains' own code is added
// to it, and the whole compiled, when the scene starts.

#include "passes.glsl"
#include "sim/crowd/rules/brain_layout.glsl"
#include "sim/brain/code/numbers.glsl"

layout(std430, binding = 6) readonly buffer Brain { BrainParams brain; };
layout(std430, binding = 4) buffer UnsignedWork { uint unsigned_work[]; };

void add_to_work(int at, int value) { atomicAdd(work[at], value); }

#include "sim/crowd/rules/brain.glsl"

void post(int id, int column, int value) {
    atomicMax(unsigned_work[brain.offers + id * brain.offer_width + column], uint(offer_of(value)));
}

void run_collide(int program, int row, Given given);
void run_update(int program, int row, Given given);

// The ids are sorted by bin a digit at a time, from the list at `from` (-1: in order) into that at
// `to`. Each chunk is gone through in order, so equal bins keep theirs, however full they are.
int listed(int slot) {
    return current_pass.from < 0 ? slot : work[current_pass.from + slot];
}

void sort_chunk(int chunk, bool moving) {
    for (int slot = chunk * kAgentsInChunk; slot < min((chunk + 1) * kAgentsInChunk, params.agents); ++slot) {
        int digit = (bin_of(listed(slot)) >> current_pass.stride) & ((1 << kDigitBits) - 1);
        int place = cells[digit * current_pass.count + chunk]++;
        if (moving) {
            work[current_pass.to + place] = listed(slot);
        }
    }
}

void take_slot(int slot) {
    int id = listed(slot);
    work[brain.slots + id] = slot;
    if (slot == 0 || bin_of(listed(max(slot - 1, 0))) != bin_of(id)) {
        work[brain.starts + bin_of(id)] = slot;
    }
    if (slot == params.agents - 1 || bin_of(listed(min(slot + 1, params.agents - 1))) != bin_of(id)) {
        work[brain.ends + bin_of(id)] = slot + 1;
    }
    show_to_others(id);
}

void main() {
    int index = invocation();
    int kernel = current_pass.kernel;
    if (index >= current_pass.count) {
        return;
    }
    if (kernel == kBrainCount || kernel == kBrainMove) {
        sort_chunk(index, kernel == kBrainMove);
    } else if (kernel == kBrainSlots) {
        take_slot(index);
    } else if (kernel == kBrainSum) {
        add_up_positions(index, current_pass.from);
    } else if (kernel == kBrainCentroid) {
        find_centroid(index);
    } else {
        // These two are for one emitter at a time. `to` says whether its brain visits.
        int emitter = current_pass.from;
        int id = brain.emitters[emitter].first + index;
        Given given = given_to(id, emitter, kernel == kBrainCollide ? 1 : 2);
        if (kernel == kBrainUpdate) {
            take_offers(id);
            run_update(brain.emitters[emitter].program, id * brain.width, with_stimuli(given, id));
            mirror(id);
        } else if (collides(id)) {
            run_collide(brain.emitters[emitter].program, id * brain.width, current_pass.to != 0 ? with_visits(given, id) : given);
        }
    }
}
