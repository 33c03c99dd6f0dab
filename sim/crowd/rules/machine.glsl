// Agents that follow state machines by looking up maps. `model.list` is the blur's weights and then
// the world map of labels, `model.enough` the length of a row of an FSM map. Scent maps have a border
// of `model.reach` + 1 cells.

Int habit(Int kind, int which) {
    return fetch_table(kind * kKindSize + which);
}

int map_width() {
    return model.columns + 2 * (model.reach + 1);
}

Int map_index(Vec position) {
    Vec place = (position >> model.shift) + Int(model.reach + 1);
    return place.y * map_width() + place.x;
}

// An agent that marks no map counts into the last cell, which nobody reads.
void machine_mark(int first, Pass pass) {
    Body body = read_body(kCurrent, first);
    Int map = habit(body.spare >> kKindShift, kKindMarks);
    if (any_agent(Int(-1) < map)) {
        count_into_cell(pick(map < 0, Int(pass.to), map + map_index(body.motion.position)));
    }
}

void machine_blur_x(int first, Pass pass) {
    Int sum = Int(0);
    for (int i = -model.reach; i <= model.reach; ++i) {
        sum = sum + min(read_cell(pass.from + first + i), Int(kStrongestMark)) *
                        table_at(model.list + model.reach + i);
    }
    write_work(work_column(0) + pass.from + first, sum);
}

void machine_blur_y(int first, Pass pass) {
    Int sum = Int(0);
    for (int i = -model.reach; i <= model.reach; ++i) {
        sum = sum + read_work(work_column(0) + pass.from + first + i * map_width()) *
                        table_at(model.list + model.reach + i);
    }
    write_work(work_column(1) + pass.from + first, sum);
}

// The Sobel filters of the scent map, worked out only where an agent stands.
Vec uphill(Int at) {
    int up = map_width();
    Int rising = fetch_work(at + (up + 1)) - fetch_work(at - (up + 1));
    Int falling = fetch_work(at - (up - 1)) - fetch_work(at + (up - 1));
    Int x = rising + falling + (fetch_work(at + 1) - fetch_work(at - 1)) * 2;
    Int y = rising - falling + (fetch_work(at + up) - fetch_work(at - up)) * 2;
    Int scale = (max(magnitude(x), magnitude(y)) >> 10) + 1;
    return heading_of(Vec(divide(x, scale), divide(y, scale), Int(0))) * Int(8);
}

// The wander map gives each patch of ground a direction. Inertia and some noise keep agents from
// gathering where two patches point at each other.
Vec wandering(Body body) {
    Vec patch_place = body.motion.position >> (model.shift + 3);
    Vec push = random_direction(random_bits(patch_place.y * 4096 + patch_place.x, -8)) +
               random_direction(random_bits(body.id, step_input.step)) * Int(3);
    Vec way = heading_of(body.motion.velocity) * Int(8) + scaled(push, Int(1), 4);
    way.z = Int(0);
    return heading_of(way) * Int(8);
}

// In 1,024ths of the agent's speed.
Vec gait_of(Body body, Int row, Int scent_at) {
    Int gait = pick(row < 0, Int(kGaitNone), fetch_table(max(row, Int(0)) + kRowGait));
    Vec way = Vec(fetch_table(max(row, Int(0)) + kRowX), fetch_table(max(row, Int(0)) + kRowY), Int(0)) *
              pick(gait == kGaitMove, Int(1), Int(0));
    if (any_agent(gait == kGaitWander)) {
        way = way + wandering(body) * pick(gait == kGaitWander, Int(1), Int(0));
    }
    if (any_agent(Int(kGaitWander) < gait)) {
        way = way + uphill(scent_at) *
                        pick(gait == kGaitChase, Int(1), pick(gait == kGaitFlee, Int(-1), Int(0)));
    }
    return way;
}

void machine_step(int first) {
    Body body = read_body(kCurrent, first);
    Int kind = body.spare >> kKindShift;
    Vec position = body.motion.position;
    Int sensed = habit(kind, kKindSenses);
    Int scent_at = max(sensed, Int(0)) + map_index(position) + work_column(1);
    Bool near = both(Int(-1) < sensed, Int(kFaintestScent - 1) < fetch_work(scent_at));
    Int label = fetch_table(index_of(position >> model.shift) + (model.list + model.list_size));
    Int input_number = label * 2 + pick(near, Int(1), Int(0));

    // The highest layer whose state has a gait decides.
    Int deciding = Int(-1);
    Int states = kind * (1 << kKindShift);
    for (int layer = 0; layer < kMaxMachineLayers; ++layer) {
        Int map = habit(kind, kKindLayers + layer);
        Bool used = Int(-1) < map;
        if (any_agent(used)) {
            // A kind with fewer layers looks at the start of the table, and ignores what it finds.
            Int state = (body.spare >> (8 * layer)) & 255;
            Int chance = random_bits(body.id + (layer + 1) * (1 << 22), step_input.step) & 65535;
            state = pick(used,
                         next_state(max(map, Int(0)) + state * model.enough, input_number, state, chance),
                         Int(0));
            Int row = max(map, Int(0)) + state * model.enough;
            deciding = pick(both(used, Int(kGaitNone) < fetch_table(row + kRowGait)), row, deciding);
            states = states + state * (1 << (8 * layer));
        }
    }
    Vec velocity = scaled(gait_of(body, deciding, scent_at), habit(kind, kKindSpeed), 10) +
                   scaled(stimulus_force(position, Int(1)), Int(1), 2);
    velocity.z = Int(0);
    body.motion = travel(position, limit(velocity, kMaxComponent));
    body.spare = states;
    write_body(kCurrent, first, body);
}

void run_machine_pass(int first, Pass pass) {
    if (pass.kernel == kMachineMark) {
        machine_mark(first, pass);
    } else if (pass.kernel == kMachineBlurX) {
        machine_blur_x(first, pass);
    } else if (pass.kernel == kMachineBlurY) {
        machine_blur_y(first, pass);
    } else {
        machine_step(first);
    }
}
