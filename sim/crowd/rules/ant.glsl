// An ant unpacked, and what it senses of the food, the trails, its guides and its neighbours. It
// needs surface.glsl, and from the dialect `colony`, fetch_cell() and put_work().

struct Ant {
    Int id;
    Int nest;
    Int state;
    Int previous;
    Int loaded;
    Int actions;
    Walker body;
    Vec heading;
    Int stride;
    Int wander;
    Int walked;
    Int traits;
    // These follow from the rest.
    Int cell;
    Vec mark;
    Int top_speed;
    Vec forward;
    Vec left;
};

// `which` is 0 for size, 1 for mass and 2 for speed.
Int trait_of(Ant ant, int which) {
    return max((ant.traits >> (8 * which)) & 255, 16);
}

Bool does(Ant ant, int action) {
    return (ant.actions & action) != 0;
}

Ant ant_of(Body body) {
    Int at = body.id * kAntSize;
    Int progress = fetch_work(at + kAntProgress);
    Ant ant;
    ant.id = body.id;
    ant.nest = body.spare >> kKindShift;
    ant.state = body.spare & 31;
    ant.previous = (body.spare >> kPreviousShift) & 31;
    ant.loaded = (body.spare >> kLoadedShift) & 1;
    ant.actions = (body.spare >> kActionsShift) & 63;
    ant.heading = unpacked_direction(fetch_work(at + kAntHeading));
    ant.stride = progress & 255;
    ant.wander = (progress >> 8) & 255;
    ant.walked = (progress >> 16) & 32767;
    ant.traits = fetch_work(at + kAntTraits);
    ant.body.position = body.motion.position;
    ant.body.velocity = body.motion.velocity;
    ant.body.up = unpacked_direction(fetch_work(at + kAntUp));
    ant.body.height = ((ant.traits >> 24) & 255) << kDistanceShift;
    ant.cell = cell_under(ant.body.position);
    ant.mark = ant.body.position >> kMarkShift;
    ant.top_speed = max(min(trait_of(ant, 2) * colony.speed >> 7, kMaxComponent), 1);
    ant.forward = choose(largest_of(ant.body.velocity) > 8, resized(ant.body.velocity, kUnit), ant.heading);
    ant.left = cross_product(ant.body.up, ant.forward);
    return ant;
}

// Writes its part of `work` too.
Body body_of(Ant ant) {
    Int at = ant.id * kAntSize;
    Int height = min(max((ant.body.height + 64) >> kDistanceShift, 0), 127);
    put_work(at + kAntHeading, packed_direction(ant.heading));
    put_work(at + kAntUp, packed_direction(ant.body.up));
    put_work(at + kAntProgress, ant.stride | ant.wander << 8 | ant.walked << 16);
    put_work(at + kAntTraits, (ant.traits & 0xffffff) | height << 24);
    Body body;
    body.id = ant.id;
    body.motion.position = ant.body.position;
    body.motion.velocity = ant.body.velocity;
    body.spare = ant.nest << kKindShift | ant.actions << kActionsShift | ant.loaded << kLoadedShift |
                 ant.previous << kPreviousShift | ant.state;
    return body;
}

// What a search for the nearest of many has found.
struct Found {
    Int number;  // -1 for nothing.
    Int gap;     // In marks.
    Vec offset;  // From the seeker to it.
};

Found nothing_found() {
    Found found;
    found.number = -1;
    found.gap = 1 << 30;
    found.offset = no_vector();
    return found;
}

Found nearer_of(Found best, Bool eligible, Int number, Int gap, Vec offset) {
    Bool better = eligible && gap < best.gap;
    best.number = pick(better, number, best.number);
    best.gap = pick(better, gap, best.gap);
    best.offset = choose(better, offset, best.offset);
    return best;
}

// Of those that are in smell and not used up. The gap is to its rim.
Found nearest_food(Ant ant) {
    Found best = nothing_found();
    Int list = (ant.cell >> (3 * kBrickShift)) + colony.foods_nearby;
    Int end = fetch_table(list + 1);
    for (Int at = fetch_table(list); any_agent(at < end); at = at + 1) {
        Int food = pick(at < end, fetch_table(min(at, end - 1)), 0);
        Int site = food * kSiteSize + colony.food_list;
        Vec offset = vector_in_table(site) - ant.mark;
        Int gap = length_of(offset) - fetch_table(site + kSiteRadius);
        Bool smelt = at < end && gap <= colony.smell && fetch_work(food + colony.food_left) > 0;
        best = nearer_of(best, smelt, food, gap, offset);
    }
    return best;
}

Bool asks_for_food(Ant ant, Found food) {
    return does(ant, kActTake) && ant.loaded == 0 && food.gap <= 0;
}

// If there is too little for all who ask, only the highest id gets some in this step.
Bool is_enough(Int food) {
    return fetch_cell(food * 2 + colony.requests) <= fetch_work(food + colony.food_left);
}

// The number is where the piece is in `table`.
Found nearest_piece(int guide, Int cell, Vec mark) {
    Found best = nothing_found();
    Int list = (cell >> (3 * kBrickShift)) + colony.guides[guide].nearby;
    Int end = fetch_table(list + 1);
    for (Int at = fetch_table(list); any_agent(at < end); at = at + 1) {
        Int piece = pick(at < end, fetch_table(min(at, end - 1)), 0) * kPieceSize + colony.guides[guide].pieces;
        Vec offset = vector_in_table(piece) - mark;
        Vec direction = vector_in_table(piece + 3);
        Int along = min(max(-part_along(offset, direction), 0), fetch_table(piece + 6));
        offset = offset + scaled(direction, along, kUnitShift);
        best = nearer_of(best, at < end, piece, length_of(offset), offset);
    }
    return best;
}

// A direction, from `side` -1 (half right) to 1 (half left).
Vec feeler_of(Ant ant, int side) {
    return side == 0 ? ant.forward : scaled(ant.forward + ant.left * side, 724, kUnitShift);
}

// Where it touches, 1.75 cells away.
Vec feeler_tip(Ant ant, int side) {
    return ant.body.position + feeler_of(ant, side) * 14;
}

Int trail_index(Ant ant, Int cell) {
    return ant.nest * (terrain.bricks * kBrickCells) + cell + colony.trails;
}

// These two give what the right, the middle and the left feeler find.
Vec trail_ahead(Ant ant) {
    return Vec(fetch_work(trail_index(ant, cell_under(feeler_tip(ant, -1)))),
               fetch_work(trail_index(ant, cell_under(feeler_tip(ant, 0)))),
               fetch_work(trail_index(ant, cell_under(feeler_tip(ant, 1)))));
}

Vec tunnel_ahead(Ant ant) {
    Bool near = soft_box_of(ant.cell) >= 0;
    if (!any_agent(near)) {
        return no_vector();
    }
    return only_if(near, Vec(dug_near(feeler_tip(ant, -1)), dug_near(feeler_tip(ant, 0)), dug_near(feeler_tip(ant, 1))));
}

Vec vector_in_cells(Int at) {
    return Vec(fetch_cell(at), fetch_cell(at + 1), fetch_cell(at + 2));
}

// The ants of each of the eight nearest cells count as one clump. So an ant in a heap costs no more
// than one on its own, and among ants that have a cell each it is exact.
Impression neighbours_of(Ant ant) {
    Impression seen = empty_impression();
    Vec own_place = ant.body.position >> kSightShift;
    Vec own_within = within_cell(ant.body.position);
    Vec first = (ant.body.position + -4096) >> kSightShift;
    for (int i = 0; i < 8; ++i) {
        Vec place = first + Vec(i & 1, (i >> 1) & 1, i >> 2);
        Int cell = cell_at(place);
        Int claim = pick(cell < kBrickCells, 0, fetch_cell(cell));
        Int clump = max(claim - 1, 0) * kClumpSize + colony.clumps;
        Bool own = cell == ant.cell;
        Int count = pick(claim == 0, 0, fetch_cell(clump) - pick(own, 1, 0));
        if (!any_agent(count > 0)) {
            continue;
        }
        Vec mean = divided(vector_in_cells(clump + 1) - only_if(own, own_within), max(count, 1));
        Vec offset = mean + (place - own_place) * 128 - own_within;
        Int gap = isqrt(squared_length(offset));
        Int weight = pick(dot_product(offset, ant.forward) >= gap * colony.view_cosine, min(count, 4), 0);
        Int push = max(-gap + colony.personal_space, 0) * weight * (kUnit * 16);
        seen.count = seen.count + weight;
        seen.offset = seen.offset + offset * weight;
        seen.crowding = seen.crowding + scaled(offset, divide(push, max(gap, 1) * colony.personal_space), 4);
        if (colony.aligns != 0) {
            Vec velocity = vector_in_cells(clump + 4) - only_if(own, ant.body.velocity >> 3);
            seen.heading = seen.heading + divided(velocity, max(count, 1)) * weight;
        }
    }
    return seen;
}
