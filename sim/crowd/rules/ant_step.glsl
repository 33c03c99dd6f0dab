// One step of an ant: it senses, changes state, steers and walks. It needs behaviours.glsl and
// transition.glsl, and from the dialect read_body(), write_body() and count_into_work(at, wanted).

Senses senses_of(Ant ant) {
    Senses senses;
    senses.food = nearest_food(ant);
    senses.home = vector_in_table(ant.nest * kSiteSize + colony.nest_list) - ant.mark;
    senses.trail = trail_ahead(ant);
    senses.tunnel = tunnel_ahead(ant);
    senses.pace = limit(scaled(ant.body.velocity, divide(kUnit << 8, ant.top_speed), 8), 2 * kUnit);
    senses.stimuli = no_vector();
    if (step_input.stimulus_count > 0) {
        Vec pull = limit(stimulus_force(ant.body.position, 1), 16383);
        senses.stimuli = limit(divided(pull * kUnit, colony.max_force), 16383);
    }
    return senses;
}

Int input_of(Ant ant, Senses senses) {
    Int radius = fetch_table(ant.nest * kSiteSize + (colony.nest_list + kSiteRadius));
    Int bits = ant.loaded * kSenseLoaded | pick(senses.food.number >= 0, kSenseFood, 0) |
               pick(senses.food.gap <= 0, kSenseAtFood, 0) |
               pick(squared_length(limit(senses.home, 16383)) <= radius * radius, kSenseHome, 0) |
               pick(largest_of(senses.trail) >= colony.faintest, kSenseTrail, 0) |
               pick(ant.walked >= colony.trail_length, kSenseSpent, 0);
    Bool near = soft_box_of(ant.cell) >= 0;
    if (any_agent(near)) {
        Vec probe = ant.body.position + ant.forward * ((colony.dig_radius + 48) >> 3);
        Bool tunnel = largest_of(senses.tunnel) > 0 || dug_near(ant.body.position) > 0;
        bits = bits | pick(near && soft_distance(soft_corner_near(probe)) < 32, kSenseSoft, 0) |
               pick(near && tunnel, kSenseTunnel, 0);
    }
    return bits;
}

// Changes state, and does what leaving the old one, entering the new one and being in it say.
Ant decide(Ant ant, Int input_bits, Int chance) {
    Int next = next_state(ant.state * colony.row_length + colony.machine, input_bits, ant.state, chance);
    next = pick(next == kPreviousState, ant.previous, next);
    ant.actions = fetch_table(ant.state * colony.state_count + next + colony.actions);
    ant.previous = pick(next == ant.state, ant.previous, ant.state);
    ant.state = next;
    Bool drops = does(ant, kActDrop) && (input_bits & kSenseHome) != 0 && ant.loaded == 1;
    count_into_work(ant.nest + colony.stores, drops);
    ant.loaded = pick(drops, 0, ant.loaded);
    ant.walked = pick(does(ant, kActReward), 0, ant.walked);
    return ant;
}

Vec smoothed_heading(Ant ant, Int speed) {
    Vec turn = scaled(ant.body.velocity, divide(kUnit << 12, max(speed, 9)), 12) - ant.heading;
    // A nudge to the left, so that an ant that turns about does so at all.
    turn = turn + only_if(dot_product(turn, ant.heading) < -(1900 << kUnitShift), ant.left);
    Vec heading = ant.heading + only_if(speed > 8, scaled(turn, colony.smoothing, 8));
    return resized(part_across(heading, ant.body.up), kUnit);
}

Ant move_ant(Ant ant, Vec force) {
    Int gain = divide(colony.max_force << 7, trait_of(ant, 1));
    Vec velocity = ant.body.velocity + scaled(force, gain, kUnitShift + kForceShift);
    velocity = velocity * pick(does(ant, kActTurn), -1, 1);
    Int fastest = pick(does(ant, kActDig), ant.top_speed * colony.dig_pace >> 8, ant.top_speed);
    Int speed = isqrt(squared_length(velocity));
    ant.body.velocity = choose(speed > fastest, scaled(velocity, divide(fastest << 14, speed + 1), 14), velocity);
    speed = min(speed, fastest);

    Vec from = ant.body.position;
    ant.body = walk(ant.body, speed);
    Int stride = trait_of(ant, 0) * colony.stride >> 7;
    Int strides = divide(speed * 256 + (stride >> 1), stride);
    ant.stride = (ant.stride + pick(largest_of(ant.body.position - from) > 0, strides, 0)) & 255;
    // Also when it is stuck, or it would lay a beacon there.
    ant.walked = min(ant.walked + max(divide(speed * 4 + (colony.speed >> 1), colony.speed), 1), 32767);
    ant.heading = smoothed_heading(ant, speed);
    return ant;
}

void step_ants(int first) {
    Ant ant = ant_of(read_body(kCurrent, first));
    Int chance = random_bits(ant.id, step_input.step);
    Senses senses = senses_of(ant);
    Bool asks = asks_for_food(ant, senses.food);
    if (any_agent(asks)) {
        Int food = max(senses.food.number, 0);
        Bool served = is_enough(food) || fetch_cell(food * 2 + (colony.requests + 1)) == ant.id + 1;
        ant.loaded = pick(asks && served, 1, ant.loaded);
    }
    ant = decide(ant, input_of(ant, senses), chance & 65535);
    ant.wander = (ant.wander + ((((chance >> 16) & 255) * (2 * colony.jitter + 1)) >> 8) - colony.jitter) & 255;
    write_body(kCurrent, first, body_of(move_ant(ant, steering_force(ant, senses))));
}
