// How an agent moves, given what it has perceived. This is the only copy of these rules: it
// compiles as GLSL, as scalar C++, and as C++ where each Int holds a vector of agents. So it has no
// branches that depend on one agent, and uses only what every dialect defines:
//
//   Int, Vec              one 32-bit integer, or three, for each agent
//   params, step_input    the FlockParams and the StepInput
//   divide(a, b)          rounds towards zero; needs |a| < 2^24 and b > 0
//   isqrt(a)              rounds down; needs 0 <= a < 2^23
//   Bool, both, either    a condition for each agent
//   wrapping_multiply, shift_right_unsigned, pick, any_agent, count_contacts, min, max

struct Motion {
    Vec position;
    Vec velocity;
};

struct Body {
    Int id;
    Motion motion;
    Int spare;
};

// Sums over the visible neighbours, the agent itself among them.
struct Impression {
    Int count;
    Vec offset;
    Vec heading;
    Vec crowding;
};

Int limit(Int value, int most) {
    return min(max(value, Int(-most)), Int(most));
}

Vec limit(Vec v, int most) {
    return Vec(limit(v.x, most), limit(v.y, most), limit(v.z, most));
}

Int dot_product(Vec a, Vec b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

Int squared_length(Vec v) {
    return dot_product(v, v);
}

// v * factor / 2^bits, to the nearest.
Vec scaled(Vec v, Int factor, int bits) {
    return (v * factor + Int(1 << (bits - 1))) >> bits;
}

// A bijection on 32 bits in which every input bit affects every output bit.
Int scramble(Int bits) {
    bits = wrapping_multiply(bits ^ shift_right_unsigned(bits, 16), 0x21f0aaad);
    bits = wrapping_multiply(bits ^ shift_right_unsigned(bits, 15), 0x735a2d97);
    return bits ^ shift_right_unsigned(bits, 15);
}

// A function of seed, agent and draw alone, so that no order of execution can change it.
Int random_bits(Int id, int draw) {
    return scramble(id ^ scramble(Int(draw) ^ scramble(Int(params.seed))));
}

// Three values from -512 to 511.
Vec random_direction(Int bits) {
    return Vec(bits & 1023, (bits >> 10) & 1023, (bits >> 20) & 1023) + Int(-512);
}

Vec heading_of(Vec velocity) {
    Int speed = isqrt(squared_length(velocity)) + 1;
    return scaled(velocity, divide(Int(kHeadingLength << 16), speed), 16);
}

Int cell_of(Vec position) {
    Int row = (position.z >> kSightShift) * params.rows + (position.y >> kSightShift);
    return row * params.columns + (position.x >> kColumnShift);
}

Impression empty_impression() {
    Impression seen;
    seen.count = Int(0);
    seen.offset = Vec(Int(0), Int(0), Int(0));
    seen.heading = seen.offset;
    seen.crowding = seen.offset;
    return seen;
}

// Whether something in sight is in the field of view, or close enough to be felt. Comparing signed
// squares of the cosine avoids a square root.
Bool is_noticed(Vec offset, Int squared, Vec own_heading, Int view_threshold) {
    Int ahead = dot_product(offset, own_heading);
    return either(((squared * view_threshold) >> 16) - 1 < (ahead * max(ahead, Int(0) - ahead)) >> 16,
                  squared < params.contact_squared);
}

// `times` is 0 or 1. Integer sums, so the order in which neighbours come does not matter.
Impression with_neighbour(Impression seen, Vec offset, Int squared, Vec heading, Int times) {
    Vec counted = offset * times;
    seen.count = seen.count + times;
    seen.offset = seen.offset + counted;
    seen.heading = seen.heading + heading * times;
    seen.crowding = seen.crowding + counted * (max(Int(params.personal_squared) - squared, Int(0)) >> 6);
    return seen;
}

Vec flocking_force(Impression seen, Vec own_heading, Int cohesion, Int alignment, Int separation) {
    Int others = seen.count - 1;
    Int share = divide(Int(1 << 15), max(others, Int(1)));
    // Both come out with 15 fraction bits: of a sight radius, and of a heading.
    Vec centre = scaled(seen.offset, share, 7);
    Vec turn = scaled(seen.heading - own_heading * seen.count, share, 7);
    // Crowding is a sum and not a mean, so it acts as a pressure that bounds the density.
    return scaled(centre, cohesion, 15) + scaled(turn, alignment, 15) -
           scaled(limit(seen.crowding, 32767), separation, 12);
}

// `weight` is what an agent counts for as a contact.
Vec stimulus_force(Vec position, Int weight) {
    Vec force = Vec(Int(0), Int(0), Int(0));
    for (int i = 0; i < step_input.stimulus_count; ++i) {
        PackedStimulus source = step_input.stimuli[i];
        Vec centre = Vec(Int(source.x), Int(source.y), Int(source.z));
        Vec towards = limit((centre - position) >> source.shift, 1024);
        Int squared = squared_length(towards);
        if (any_agent(squared < source.radius * source.radius)) {
            count_contacts(i, pick(squared < source.contact_squared, weight, Int(0)));
            Int range = isqrt(squared);
            Int reach = max(Int(source.radius) - range, Int(0));
            Int gain = divide(reach * source.pull, range + 1);
            force = force + scaled(towards, pick(squared < source.core_squared, Int(0), gain), 10);
        }
    }
    return force;
}

Int intrusion(Int position, int size, int margin) {
    return max(Int(margin) - position, Int(0)) - max(position - (size - 1 - margin), Int(0));
}

Vec wall_force(Vec position) {
    Vec depth = Vec(intrusion(position.x, params.size_x, params.margin),
                    intrusion(position.y, params.size_y, params.margin),
                    intrusion(position.z, params.size_z, params.margin_z));
    return scaled(depth, Int(params.wall), kSightShift);
}

Vec wander_force(Int id) {
    Vec push = random_direction(random_bits(id, step_input.step));
    push = Vec(push.x * params.wander, push.y * params.wander, push.z * params.wander_z);
    return scaled(push, Int(1), 9);
}

Vec accelerate(Vec velocity, Vec force) {
    Vec change = limit(scaled(force, Int(1), kForceShift), kMaxComponent);
    Int strength = max(isqrt(squared_length(change)), Int(params.max_force));
    change = scaled(change, divide(Int(params.max_force << 12), strength), 12);
    velocity = limit(velocity + change, kMaxComponent);

    // Drag and thrust close an eighth of the gap to the cruising speed.
    Int speed = max(isqrt(squared_length(velocity)), Int(1));
    Int wanted = speed + ((Int(params.cruise_speed + 4) - speed) >> 3);
    wanted = min(max(wanted, Int(params.min_speed)), Int(params.max_speed));
    return limit(scaled(velocity, divide(wanted * 4096, speed), 12), kMaxComponent);
}

Int inside(Int position, int size) {
    return min(max(position, Int(0)), Int(size - 1));
}

Int rebound(Int velocity, Int position, int size) {
    return pick(inside(position, size) == position, velocity, Int(0) - velocity);
}

Motion travel(Vec from, Vec velocity) {
    Vec position = from + velocity;
    Motion next;
    next.position = Vec(inside(position.x, params.size_x), inside(position.y, params.size_y),
                        inside(position.z, params.size_z));
    next.velocity = Vec(rebound(velocity.x, position.x, params.size_x),
                        rebound(velocity.y, position.y, params.size_y),
                        rebound(velocity.z, position.z, params.size_z));
    return next;
}

// `force` is that of the neighbours.
Motion advance_by(Int id, Motion now, Vec force) {
    force = force + stimulus_force(now.position, Int(1)) + wall_force(now.position) + wander_force(id);
    return travel(now.position, accelerate(now.velocity, force));
}

Motion steer(Int id, Motion now, Vec own_heading, Impression seen) {
    return advance_by(id, now,
                      flocking_force(seen, own_heading, Int(params.cohesion), Int(params.alignment),
                                     Int(params.separation)));
}
