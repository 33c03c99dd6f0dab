// What one agent notices of the others, and its part in the state's hash. It compiles as GLSL and
// as scalar C++, after steering.glsl. The SIMD back end has its own form of perceive().

struct Sighting {
    Vec lattice;
    Vec heading;
};

// Cells from `first` up to, but not including, `end`.
struct CellRun {
    int first;
    int end;
};

Motion motion_of(Agent agent) {
    Motion motion;
    motion.position = Vec(agent.x, agent.y, agent.z);
    motion.velocity = Vec(agent.vx, agent.vy, agent.vz);
    return motion;
}

Agent agent_of(int id, Motion motion) {
    Agent agent;
    agent.x = motion.position.x;
    agent.y = motion.position.y;
    agent.z = motion.position.z;
    agent.id = id;
    agent.vx = motion.velocity.x;
    agent.vy = motion.velocity.y;
    agent.vz = motion.velocity.z;
    agent.spare = 0;
    return agent;
}

Sighting sighting_of(Motion motion) {
    Sighting sighting;
    sighting.lattice = motion.position >> kLatticeShift;
    sighting.heading = heading_of(motion.velocity);
    return sighting;
}

// The cells that can hold neighbours of `position` in the row `dy` and `dz` away from its own.
CellRun cells_near(Vec position, int dy, int dz) {
    int row = (position.y >> kSightShift) + dy;
    int layer = (position.z >> kSightShift) + dz;
    int column = position.x >> kColumnShift;
    CellRun run;
    run.first = 0;
    run.end = 0;
    if (row >= 0 && row < params.rows && layer >= 0 && layer < params.layers) {
        int row_start = (layer * params.rows + row) * params.columns;
        run.first = row_start + max(column - kColumnsInSight, 0);
        run.end = row_start + min(column + kColumnsInSight + 1, params.columns);
    }
    return run;
}

// `offset` is between lattice positions in neighbouring cells.
bool in_sight(Vec offset) {
    return squared_length(offset) < kLatticeSight * kLatticeSight;
}

Impression perceive(Impression seen, Sighting self, Sighting other) {
    Vec offset = other.lattice - self.lattice;
    int squared = squared_length(offset);
    if (!in_sight(offset) || !is_noticed(offset, squared, self.heading, params.view_threshold)) {
        return seen;
    }
    return with_neighbour(seen, offset, squared, other.heading, 1);
}

// A state's hash is two wrapping sums of these, for `lane` 0 and 1, over all agents in any order.
int fingerprint(Agent agent, int lane) {
    int bits = scramble(agent.id ^ (lane << 30));
    bits = scramble(bits ^ agent.x);
    bits = scramble(bits ^ agent.y);
    bits = scramble(bits ^ agent.z);
    bits = scramble(bits ^ (agent.vx & 0xffff) ^ ((agent.vy & 0xfff) << 16));
    return scramble(bits ^ agent.vz ^ scramble(agent.spare));
}

// The same for a number of the crowd's memory. Most of those are zero, and add nothing.
int memory_fingerprint(int index, int value, int lane) {
    return value == 0 ? 0 : scramble(value ^ scramble(index ^ (lane << 30) ^ (1 << 29)));
}
