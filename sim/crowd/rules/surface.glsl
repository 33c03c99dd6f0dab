// Feeling the terrain of surface_layout.glsl, and walking on it. It needs vectors.glsl, and from
// the dialect `terrain`, fetch_table() and fetch_work().

struct Footing {
    Int height;  // In position units.
    Vec slope;   // Away from the ground, of any length.
};

Bool is_within(Vec place, Vec size) {
    return (place.x | place.y | place.z) >= 0 && place.x < size.x && place.y < size.y && place.z < size.z;
}

// The number of the stored cell at a place, which counts in cells.
Int cell_at(Vec place) {
    Vec brick = place >> kBrickShift;
    Bool inside = is_within(brick, Vec(terrain.bricks_x, terrain.bricks_y, terrain.bricks_z));
    Int index = pick(inside, (brick.z * terrain.bricks_y + brick.y) * terrain.bricks_x + brick.x, 0);
    return pick(inside,
                fetch_table(index + terrain.directory) * kBrickCells +
                    ((place.z & 3) << 4 | (place.y & 3) << 2 | (place.x & 3)),
                0);
}

Int cell_under(Vec position) {
    return cell_at(position >> kSightShift);
}

// In 128ths of a cell.
Vec within_cell(Vec position) {
    return Vec(position.x & 8191, position.y & 8191, position.z & 8191) >> kLatticeShift;
}

Int obstacle_in(Int cell) {
    return fetch_table(cell * kCellSize + (terrain.cells + kCellObstacle));
}

Vec away_from(Int obstacle) {
    return (Vec((obstacle >> 8) & 255, (obstacle >> 16) & 255, (obstacle >> 24) & 255) + -128) * 8;
}

// -1 for none.
Int soft_box_of(Int cell) {
    return fetch_table((cell >> (3 * kBrickShift)) + terrain.soft_boxes);
}

// A SoftBox. That of the number -1 is empty.
struct Corners {
    Vec origin;
    Vec size;
    Int first;
};

Corners corners_of(Int box) {
    Int at = max(box, 0) * kSoftBoxSize + terrain.box_list;
    Corners corners;
    corners.origin = vector_in_table(at);
    corners.size = only_if(box >= 0, vector_in_table(at + 3));
    corners.first = fetch_table(at + 6);
    return corners;
}

// -1 outside the box.
Int soft_corner(Corners box, Vec place) {
    Vec within = place - box.origin;
    Bool inside = is_within(within, box.size);
    within = only_if(inside, within);
    return pick(inside, box.first + (within.z * box.size.y + within.y) * box.size.x + within.x, -1);
}

// These take a corner or -1, where the terrain has some soft ground.
Int undug_distance(Int corner) {
    return pick(corner < 0, kFarthest, fetch_table(max(corner, 0) + terrain.soft));
}

Int soft_distance(Int corner) {
    return max(undug_distance(corner), fetch_work(max(corner, 0) + terrain.dug) - kDugOffset);
}

// The corner of soft ground that is nearest to a position, or -1.
Int soft_corner_near(Vec position) {
    return soft_corner(corners_of(soft_box_of(cell_under(position))),
                       (position + (1 << (kSightShift - 1))) >> kSightShift);
}

// How much farther the soft ground is from there than it was at first.
Int dug_near(Vec position) {
    Int corner = soft_corner_near(position);
    return soft_distance(corner) - undug_distance(corner);
}

// `share` is in 128ths, and so is the result.
Int between(Int from, Int to, Int share) {
    return from * 128 + (to - from) * share;
}

Footing footing_at(Vec position, Int cell) {
    Int lower = fetch_table(cell * kCellSize + terrain.cells);
    Int upper = fetch_table(cell * kCellSize + (terrain.cells + 1));
    Int corners[8];
    for (int i = 0; i < 4; ++i) {
        corners[i] = (lower >> (8 * i)) & 255;
        corners[i + 4] = (upper >> (8 * i)) & 255;
    }
    Int box = soft_box_of(cell);
    if (any_agent(box >= 0)) {
        Corners soft = corners_of(box);
        for (int i = 0; i < 8; ++i) {
            Vec place = (position >> kSightShift) + Vec(i & 1, (i >> 1) & 1, i >> 2);
            corners[i] = min(corners[i], soft_distance(soft_corner(soft, place)));
        }
    }
    Vec share = within_cell(position);
    Int rows[4];
    Int rises[4];
    for (int i = 0; i < 4; ++i) {
        rows[i] = between(corners[2 * i], corners[2 * i + 1], share.x);
        rises[i] = corners[2 * i + 1] - corners[2 * i];
    }
    Int below = between(rows[0], rows[1], share.y) >> 7;
    Int above = between(rows[2], rows[3], share.y) >> 7;
    Footing footing;
    footing.height = between(below, above, share.z) >> 7;
    footing.slope = Vec(between(between(rises[0], rises[1], share.y),
                                between(rises[2], rises[3], share.y), share.z) >> 7,
                        between(rows[1] - rows[0], rows[3] - rows[2], share.z) >> 7, above - below);
    return footing;
}

Bool is_in_world(Vec position) {
    return is_within(position, Vec(params.size_x, params.size_y, params.size_z));
}

struct Walker {
    Vec position;
    Vec velocity;
    Vec up;
    Int height;
};

// One step at its velocity, after which that lies along the ground again. A walker that cannot make
// the step stays where it is, and turns.
Walker walk(Walker walker, Int speed) {
    Int settling = limit(-walker.height + kRideHeight, kMaxSettling);
    Vec wanted = walker.position + walker.velocity + scaled(walker.up, settling, kUnitShift);
    Int cell = pick(is_in_world(wanted), cell_under(wanted), 0);
    Footing footing = footing_at(wanted, cell);
    Int obstacle = obstacle_in(cell);
    Bool at_edge = cell < kBrickCells;
    Bool unhindered = !at_edge && (obstacle & 255) >= kBlocked;
    if (any_agent(!unhindered)) {
        Vec away = away_from(obstacle);
        Vec glancing = part_across(walker.velocity, away) + scaled(away, speed, kUnitShift + 1);
        walker.velocity = choose(unhindered, walker.velocity,
                                 choose(at_edge, cross_product(walker.up, walker.velocity), glancing));
    }
    walker.position = choose(unhindered && footing.height >= kLeastHeight, wanted, walker.position);
    walker.height = pick(unhindered, footing.height, pick(at_edge, kRideHeight, walker.height));
    // In the middle of a cave no ground is near, and it falls.
    Vec normal = choose(largest_of(footing.slope) == 0, Vec(0, 0, kUnit), resized(footing.slope, kUnit));
    Vec halfway = walker.up + normal;
    Vec up = choose(largest_of(halfway) < kUnit / 4, normal, resized(halfway, kUnit));
    walker.up = choose(unhindered, up, walker.up);
    walker.velocity = limit(resized(part_across(walker.velocity, walker.up), speed), kMaxComponent);
    return walker;
}
