// The kernels of an ant colony. They follow ant_rules.glsl, but only as GLSL and as scalar C++. Those
// two dialects also define:
//
//   table_at, write_work
//   add_to_cell, raise_cell, add_to_work, raise_work, lower_work
//                           for several ants at once; add_to_work gives the sum
//   claim_cell(at, value)   stores it over a zero, and gives what is there then
//
// Ants change what they share only by sums, maxima and minima, and read it in a later pass.

void evaporate(int index, Pass pass) {
    int at = colony.trails + (step_input.step & (kEvaporationPeriod - 1)) * pass.count + index;
    int trail = fetch_work(at);
    write_work(at, ((trail >> 12) * colony.lasting + ((trail & 4095) * colony.lasting >> 12)) >> 4);
}

void add_vector_to_cells(int at, Vec v) {
    add_to_cell(at, v.x);
    add_to_cell(at + 1, v.y);
    add_to_cell(at + 2, v.z);
}

void place_quarry(int number) {
    Guide guide = colony.guides[number];
    if (guide.speed == 0) {
        return;
    }
    int covered = (step_input.step - divide(step_input.step, guide.lap) * guide.lap) * guide.speed >> kMarkShift;
    int piece = guide.pieces;
    for (int i = 1; i < guide.count && table_at(piece + kPieceSize + 7) <= covered; ++i) {
        piece += kPieceSize;
    }
    Vec direction = vector_in_table(piece + 3);
    int along = min(covered - table_at(piece + 7), table_at(piece + 6));
    int mover = colony.movers + (kMaxNests + number) * kMoverSize;
    add_vector_to_cells(mover, vector_in_table(piece) + scaled(direction, along, kUnitShift));
    add_vector_to_cells(mover + 3, scaled(direction, guide.speed, kUnitShift));
}

// Hollows out a ball of soft ground. `radius` is a distance of at most kFarthest.
void carve(Vec centre, int radius) {
    int box = soft_box_of(cell_under(centre));
    if (box < 0) {
        return;
    }
    Corners soft = corners_of(box);
    // A cell further, so that the distance passes through zero at the wall.
    int reach = radius + 64;
    Vec middle = centre >> kDistanceShift;
    Vec low = (middle + (63 - reach)) >> 6;
    Vec high = (middle + reach) >> 6;
    for (int z = low.z; z <= high.z; ++z) {
        for (int y = low.y; y <= high.y; ++y) {
            for (int x = low.x; x <= high.x; ++x) {
                int squared = squared_length(Vec(x, y, z) * 64 - middle);
                int corner = squared < reach * reach ? soft_corner(soft, Vec(x, y, z)) : -1;
                if (corner >= 0) {
                    raise_work(terrain.dug + corner, radius - isqrt(squared) + kDugOffset);
                }
            }
        }
    }
}

// The reward, less the farther the ant has come since it got it.
void lay_trail(Ant ant) {
    int at = trail_index(ant, ant.cell);
    int amount = divide(colony.deposit * colony.falloff, colony.falloff + ant.walked);
    if (ant.walked < colony.trail_length && ant.cell >= kBrickCells &&
        add_to_work(at, amount) > kStrongestTrail) {
        lower_work(at, kStrongestTrail);
    }
}

// Each ant does to the world what it decided on in the last step.
void take_census(int slot) {
    Body agent = read_body(kCurrent, slot);
    Vec position = agent.motion.position;
    Vec velocity = agent.motion.velocity;
    int clump = colony.clumps + (claim_cell(cell_under(position), slot + 1) - 1) * kClumpSize;
    add_to_cell(clump, 1);
    add_vector_to_cells(clump + 1, within_cell(position));
    if (colony.aligns != 0) {
        add_vector_to_cells(clump + 4, velocity >> 3);
    }
    int nest = agent.spare >> kKindShift;
    if (agent.id == colony.leaders[nest]) {
        add_vector_to_cells(colony.movers + nest * kMoverSize, position >> kMarkShift);
        add_vector_to_cells(colony.movers + nest * kMoverSize + 3, velocity);
    }
    if (((agent.spare >> kActionsShift) & (kActTake | kActLay | kActDig)) == 0) {
        return;
    }
    Ant ant = ant_of(agent);
    Found food = nothing_found();
    if (does(ant, kActTake)) {
        food = nearest_food(ant);
    }
    if (asks_for_food(ant, food)) {
        add_to_cell(colony.requests + 2 * food.number, 1);
        raise_cell(colony.requests + 2 * food.number + 1, ant.id + 1);
    }
    if (does(ant, kActLay)) {
        lay_trail(ant);
    }
    if (does(ant, kActDig) && ((step_input.step ^ ant.id) & (kCarvePeriod - 1)) == 0) {
        carve(position + ant.forward * 4, colony.dig_radius);
    }
}

void hand_out(int food) {
    int taken = is_enough(food) ? fetch_cell(colony.requests + 2 * food) : 1;
    write_work(colony.food_left + food, fetch_work(colony.food_left + food) - taken);
}

void run_colony_pass(int index, Pass pass) {
    if (pass.kernel == kColonyEvaporate) {
        evaporate(index, pass);
    } else if (pass.kernel == kColonyQuarry) {
        place_quarry(index);
    } else if (pass.kernel == kColonyCensus) {
        take_census(index);
    } else if (pass.kernel == kColonyStep) {
        step_ants(index);
    } else {
        hand_out(index);
    }
}
