// What happens around the brains in a step, as GLSL and as scalar C++. It needs the arithmetic of
// brains, and from the dialect `brain`, `table`, `work`, `agents` and add_to_work().
//
// A step has two halves. In the first every agent runs Collide, and sees the others as they were
// before the step. In the second it takes what others have offered it, and runs Update.

// What a routine starts with.
struct Given {
    int values[kGivenCount];
    int first;  // In `work`: what is seen of the agents that it visits.
    int end;
};

int emitter_of(int id) {
    return agents[id].spare >> kKindShift;
}

int bin_of(int id) {
    return agents[id].spare & kBinMask;
}

// Sums of bytes cannot overflow, and do not depend on the order.
void add_up_positions(int chunk, int emitter) {
    int sums[kSumsOfEmitter];
    for (int i = 0; i < kSumsOfEmitter; ++i) {
        sums[i] = 0;
    }
    int first = brain.emitters[emitter].first + chunk * kAgentsInChunk;
    for (int id = first; id < min(first + kAgentsInChunk, brain.emitters[emitter].end); ++id) {
        for (int i = 0; i < kSumsOfEmitter; ++i) {
            sums[i] += ((work[id * brain.width + (i >> 2)] ^ (-2147483647 - 1)) >> (24 - 8 * (i & 3))) & 255;
        }
    }
    for (int i = 0; i < kSumsOfEmitter; ++i) {
        add_to_work(brain.sums + emitter * kSumsOfEmitter + i, sums[i]);
    }
}

// By long division. It clears the sums for the next step.
int take_mean(int emitter, int axis) {
    int count = max(brain.emitters[emitter].end - brain.emitters[emitter].first, 1);
    int mean = 0;
    int rest = 0;
    for (int digit = 0; digit < 4; ++digit) {
        int at = brain.sums + emitter * kSumsOfEmitter + 4 * axis + digit;
        rest = rest * 256 + work[at];
        work[at] = 0;
        mean = plus(times(mean, 256), divide(rest, count));
        rest -= divide(rest, count) * count;
    }
    return mean ^ (-2147483647 - 1);
}

int partway(int from, int to, int share) {
    return add(from, multiply(subtract(to, from), share));
}

// There and back again.
int along_path(int emitter, int axis) {
    int share = times(step_input.step, brain.path_step) & 131071;
    share = min(share, 131072 - share);
    int points[4];
    for (int i = 0; i < 4; ++i) {
        points[i] = brain.emitters[emitter].path[3 * i + axis];
    }
    for (int left = 3; left > 0; --left) {
        for (int i = 0; i < left; ++i) {
            points[i] = partway(points[i], points[i + 1], share);
        }
    }
    return points[0];
}

// The lock comes before the latest goal, that before the path, and that before the mean.
void find_centroid(int emitter) {
    int goal = -1;
    for (int i = 0; i < brain.emitters[emitter].goal_count; ++i) {
        int at = brain.emitters[emitter].goals + i * kGoalSize;
        goal = table[at + 3] <= step_input.step && (step_input.switches & kNoGoals) == 0 ? at : goal;
    }
    bool on_path = brain.emitters[emitter].has_path != 0 && (step_input.switches & kNoPaths) == 0;
    for (int axis = 0; axis < 3; ++axis) {
        int mean = take_mean(emitter, axis);
        work[brain.centroids + 3 * emitter + axis] =
            (step_input.switches & kCentroidLocked) != 0 ? brain.emitters[emitter].locked[axis]
            : goal >= 0                                  ? table[goal + axis]
            : on_path                                    ? along_path(emitter, axis)
                                                         : mean;
    }
}

void show_to_others(int id) {
    int at = brain.seen + work[brain.slots + id] * brain.seen_width;
    work[at + kSeenId] = id;
    for (int i = kSeenShared; i < brain.seen_width; ++i) {
        work[at + i] = work[id * brain.width + kFixedColumns + i - kSeenShared];
    }
}

bool collides(int id) {
    return work[id * brain.width + kCollideFlagColumn] == 0 && (step_input.switches & kNoFlocking) == 0;
}

// `phase` gives each routine random numbers of its own.
Given given_to(int id, int emitter, int phase) {
    Given given;
    given.values[0] = id;
    given.values[1] = brain.emitter_list + emitter * brain.emitter_size;
    given.values[2] = hash(id, hash(step_input.step, hash(params.seed, phase)));
    given.values[3] = step_input.step;
    for (int axis = 0; axis < 3; ++axis) {
        given.values[4 + axis] = work[brain.centroids + 3 * emitter + axis];
        given.values[7 + axis] = 0;
    }
    given.first = 0;
    given.end = 0;
    return given;
}

int visits_of(int id) {
    return min(work[brain.ends + bin_of(id)] - work[brain.starts + bin_of(id)], brain.bin_size);
}

// In a bin that is too full, it visits those that are nearest to it in id.
Given with_visits(Given given, int id) {
    int count = visits_of(id);
    int slot = min(max(work[brain.slots + id] - (count >> 1), work[brain.starts + bin_of(id)]),
                   work[brain.ends + bin_of(id)] - count);
    given.first = brain.seen + slot * brain.seen_width;
    given.end = given.first + count * brain.seen_width;
    return given;
}

// It also counts the agent as a contact.
Given with_stimuli(Given given, int id) {
    if (step_input.stimulus_count > 0) {
        Vec force = stimulus_force(Vec(agents[id].x, agents[id].y, agents[id].z), 1) * (1 << (kUnitsShift - kForceShift));
        given.values[7] = force.x;
        given.values[8] = force.z;
        given.values[9] = -force.y;
    }
    return given;
}

// Of all offers the one farthest from zero wins, and of two as far the positive. As unsigned numbers
// these are in that order, and above the zero that stands for none.
int offer_of(int value) {
    return value < 0 ? times(max(value, -2147483647), -2) : plus(times(value, 2), 1);
}

void take_offers(int id) {
    for (int i = 0; i < brain.offer_width; ++i) {
        int at = brain.offers + id * brain.offer_width + i;
        if (work[at] != 0) {
            int size = shift_right_unsigned(work[at], 1);
            work[id * brain.width + kFixedColumns + i] = (work[at] & 1) != 0 ? size : -size;
            work[at] = 0;
        }
    }
}

int bin_along(int axis, int coordinate) {
    return min(divide(max((coordinate >> 4) - (brain.low[axis] >> 4), 0), brain.cell[axis]), brain.bins[axis] - 1);
}

// Brings the Agent up to date with the row.
void mirror(int id) {
    Vec place = Vec(work[id * brain.width], work[id * brain.width + 1], work[id * brain.width + 2]);
    Vec units = (place >> kUnitsShift) - (Vec(brain.origin[0], brain.origin[1], brain.origin[2]) >> kUnitsShift);
    Motion motion;
    motion.position = Vec(min(max(units.x, 0), params.size_x - 1), min(max(-units.z, 0), params.size_y - 1),
                          min(max(units.y, 0), params.size_z - 1));
    motion.velocity = limit(motion.position - Vec(agents[id].x, agents[id].y, agents[id].z), kMaxComponent);
    int bin = (bin_along(2, place.z) * brain.bins[1] + bin_along(1, place.y)) * brain.bins[0] + bin_along(0, place.x);
    int spare = emitter_of(id) << kKindShift | bin;
    agents[id] = agent_of(id, motion);
    agents[id].spare = spare;
}
