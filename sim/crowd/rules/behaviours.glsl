// The steering behaviours, after Reynolds, and their blend by priority. Each gives an urge: mostly
// the velocity that it wants, less the one that the ant has.

// What the ant has sensed in this step.
struct Senses {
    Found food;
    Vec home;  // From the ant to its nest.
    Vec trail;
    Vec tunnel;
    Vec pace;  // Its velocity, as an urge.
    Vec stimuli;
};

Vec towards(Ant ant, Senses senses, Vec offset, Int speed) {
    offset = choose(largest_of(offset) < 16384, offset, offset >> 4);
    return resized(part_across(offset, ant.body.up), speed) - senses.pace;
}

// It slows down within `slowing`.
Vec arriving(Ant ant, Senses senses, Vec offset, int slowing) {
    Int gap = length_of(offset);
    Int speed = divide(min(gap, slowing) * kUnit, max(Int(slowing), 1));
    return towards(ant, senses, offset, pick(gap < slowing, speed, kUnit));
}

Int mover_of(Ant ant, int target) {
    return (target == kTargetLeader ? ant.nest : Int(kMaxNests + target)) * kMoverSize + colony.movers;
}

Bool is_in_range(Found found, Int gap, Behaviour behaviour) {
    return found.number >= 0 && gap <= (behaviour.range > 0 ? behaviour.range : 1 << 30);
}

// The nearest of the target's places.
Found find_target(Ant ant, Senses senses, int target) {
    Found found = senses.food;
    if (target == kTargetNest) {
        found.offset = senses.home;
        found.number = 0;
    } else if (target == kTargetLeader || (target >= 0 && colony.guides[target].speed > 0)) {
        Int leader = target == kTargetLeader ? fetch_table(ant.nest + colony.leader_list) : Int(-1);
        found.offset = vector_in_cells(mover_of(ant, target)) - ant.mark;
        found.number = pick(ant.id == leader, -1, 0);
    } else if (target >= 0) {
        found = nearest_piece(target, ant.cell, ant.mark);
    }
    return found;
}

// It aims at a point that drifts around a circle ahead of it. `first` is the circle's radius, as a
// part of kUnit, at a distance of kUnit.
Vec wandering(Ant ant, Senses senses, Behaviour behaviour) {
    Int ahead = (fetch_table(((ant.wander + 64) & 255) + colony.sine_list) * behaviour.first >> kUnitShift) + kUnit;
    Int aside = fetch_table(ant.wander + colony.sine_list) * behaviour.first >> kUnitShift;
    return resized((ant.forward * ahead + ant.left * aside) >> kUnitShift, kUnit) - senses.pace;
}

// It aims at where the quarry will be when they could meet. With an offset, `first` ahead of the
// quarry and `second` to its left, it aims at that place, and matches the quarry's pace there.
Vec pursuing(Ant ant, Senses senses, Behaviour behaviour, Vec offset) {
    Vec velocity = vector_in_cells(mover_of(ant, behaviour.target) + 3);
    Vec course = resized(velocity, kUnit);
    offset = offset + ((course * behaviour.first + cross_product(ant.body.up, course) * behaviour.second) >> kUnitShift);
    if (behaviour.first != 0 || behaviour.second != 0) {
        Vec wanted = limit(offset, 1024) * 16 + scaled(velocity, divide(kUnit << 8, ant.top_speed), 8);
        wanted = limit(wanted, 131071);
        return towards(ant, senses, wanted, min(length_of(wanted), kUnit));
    }
    Int speed = length_of(velocity);
    Bool head_on = dot_product(course, ant.forward) < -(973 << kUnitShift) && part_along(offset, ant.forward) > 0;
    Int lead = pick(head_on, 0, divide(length_of(offset) * speed, ant.top_speed + speed));
    return towards(ant, senses, limit(offset + scaled(course, lead, kUnitShift), 262143), kUnit);
}

Vec direction_of(Found piece) {
    return only_if(piece.number >= 0, vector_in_table(max(piece.number, 0) + 3));
}

// `first` is half the path's width. On the path it keeps to its direction; off it, it rejoins ahead.
Vec following(Ant ant, Senses senses, Behaviour behaviour) {
    Found path = nearest_piece(behaviour.target, ant.cell, ant.mark + (ant.forward >> 4));
    Vec aside = part_across(path.offset, ant.body.up);
    Vec way = (direction_of(path) >> 4) + only_if(length_of(aside) > behaviour.first, aside);
    return only_if(is_in_range(path, path.gap, behaviour), towards(ant, senses, way, kUnit));
}

// `first` says how a curve directs the flow. An image has two bytes of direction, plus 128.
Vec flowing(Ant ant, Senses senses, Behaviour behaviour) {
    Guide guide = colony.guides[behaviour.target];
    if (guide.count == 0) {
        Vec place = ant.body.position >> kSightShift;
        Int bytes = fetch_table(place.y * (terrain.bricks_x << kBrickShift) + place.x + guide.pieces);
        Vec flow = Vec((bytes & 255) - 128, (bytes >> 8) - 128, Int(0)) * 8;
        return scaled(towards(ant, senses, flow, kUnit), min(length_of(flow), kUnit), kUnitShift);
    }
    Found curve = nearest_piece(behaviour.target, ant.cell, ant.mark);
    Vec flow = behaviour.first == kFlowTangent ? direction_of(curve)
                                               : curve.offset * (behaviour.first == kFlowTowards ? 1 : -1);
    return only_if(is_in_range(curve, curve.gap, behaviour), towards(ant, senses, flow, kUnit));
}

// Three feelers go out a cell at a time, the middle one for `first` cells and the others for half
// that. One that meets an obstacle pushes away from it and along it, the harder the deeper it is in.
Vec avoiding(Ant ant, Behaviour behaviour) {
    Vec urge = no_vector();
    Int here = obstacle_in(ant.cell);
    Bool near = (here & 255) < (behaviour.first + 2) * 16;
    for (int side = -1; side <= 1 && any_agent(near); ++side) {
        int cells_long = side == 0 ? behaviour.first : (behaviour.first + 1) >> 1;
        Vec stride = feeler_of(ant, side) * 8;
        Int last = here;
        Int depth = 0;
        for (int i = 1; i <= cells_long; ++i) {
            Int obstacle = obstacle_in(cell_under(ant.body.position + stride * i));
            depth = pick(depth == 0 && (obstacle & 255) < kBlocked, cells_long + 1 - i, depth);
            last = pick(depth == 0, obstacle, last);
        }
        Vec away = away_from(last);
        Vec along = cross_product(ant.body.up, away);
        along = along * pick(dot_product(along, ant.forward) < 0, -1, 1);
        urge = urge + only_if(near, scaled(away + along, divide(depth << 8, cells_long), 8));
    }
    return urge;
}

// Towards the strongest of three feelers, if that has at least `least`. Squares favour it, and keep
// the turn smooth.
Vec tracking(Ant ant, Senses senses, Vec found, int least) {
    Int strongest = largest_of(found);
    if (!any_agent(strongest >= least)) {
        return no_vector();
    }
    Vec share = divided(found, (strongest >> 7) + 1);
    Vec way = feeler_of(ant, -1) * (share.x * share.x) + ant.forward * (share.y * share.y) +
              feeler_of(ant, 1) * (share.z * share.z);
    return only_if(strongest >= least, resized(choose(strongest < 16, way >> 4, way >> 9), kUnit) - senses.pace);
}

Vec urge_to_target(Ant ant, Senses senses, Behaviour behaviour) {
    Found target = find_target(ant, senses, behaviour.target);
    Bool wanted = is_in_range(target, behaviour.range > 0 ? length_of(target.offset) : Int(0), behaviour);
    if (behaviour.kind == kPursue) {
        return only_if(wanted, pursuing(ant, senses, behaviour, target.offset));
    }
    if (behaviour.kind == kArrive) {
        return only_if(wanted, arriving(ant, senses, target.offset, behaviour.first));
    }
    return only_if(wanted, towards(ant, senses, target.offset * (behaviour.kind == kFlee ? -1 : 1), kUnit));
}

Vec urge_among(Ant ant, Senses senses, Impression seen, int kind) {
    if (kind == kSeparate) {
        return limit(seen.crowding * -1, 2 * kUnit);
    }
    return only_if(seen.count > 0, towards(ant, senses, kind == kCohere ? seen.offset : seen.heading, kUnit));
}

Vec urge_of(Ant ant, Senses senses, Behaviour behaviour) {
    switch (behaviour.kind) {
        case kWander:
            return wandering(ant, senses, behaviour);
        case kFollowPath:
            return following(ant, senses, behaviour);
        case kAvoid:
            return avoiding(ant, behaviour);
        case kFlow:
            return flowing(ant, senses, behaviour);
        case kFollowTrail:
            return tracking(ant, senses, senses.trail, colony.faintest);
        case kFollowTunnel:
            return tracking(ant, senses, senses.tunnel, 1);
        case kReact:
            return senses.stimuli;
        default:
            return urge_to_target(ant, senses, behaviour);
    }
}

// Forces add up by falling priority. The one that would exceed the ant's strength gets what is left
// of it, and those after it get nothing.
Vec steering_force(Ant ant, Senses senses) {
    Vec total = no_vector();
    Int left = kUnit;  // -1 once it is used up.
    Impression seen = empty_impression();
    bool looked = false;
    for (int i = 0; i < colony.behaviour_count; ++i) {
        Behaviour behaviour = colony.behaviours[i];
        Bool acts = left >= 0 && ((Int(behaviour.states) >> ant.state) & 1) != 0;
        if (!any_agent(acts)) {
            continue;
        }
        bool social = behaviour.kind >= kSeparate && behaviour.kind <= kAlign;
        if (social && !looked) {
            seen = neighbours_of(ant);
            looked = true;
        }
        Vec urge = only_if(acts, social ? urge_among(ant, senses, seen, behaviour.kind) : urge_of(ant, senses, behaviour));
        if (!any_agent(largest_of(urge) > 0)) {
            continue;
        }
        Vec force = limit(scaled(part_across(urge, ant.body.up), behaviour.weight, 8), 16383);
        Bool exceeds = squared_length(force) > left * left;
        if (any_agent(exceeds)) {
            force = choose(exceeds, resized(force, left), force);
        }
        total = total + force;
        left = pick(exceeds || left < 0, -1, max(-isqrt(squared_length(total)) + kUnit, 0));
    }
    return total;
}
