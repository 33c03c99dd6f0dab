// A swarm as fields of density and steering. The equations' numbers are those of Legnar and Rasenat.

void field_spread(int first) {
    Body cell = read_body(kCurrent, first);
    write_work(work_column(kFieldWeight) + first, min(cell.spare >> model.shift, Int(kMaxFieldWeight)));
    write_work(work_column(kFieldVx) + first, cell.motion.velocity.x);
    write_work(work_column(kFieldVy) + first, cell.motion.velocity.y);
}

// The change of V that the neighbourhood asks for, in 256ths.
Vec field_rules(int first, Vec place, Vec own) {
    Int total = Int(0);
    Vec centre = Vec(total, total, total);
    Vec pressure = centre;
    Vec flow = centre;
    for (int at = 0; at < model.list_size; at += kSampleSize) {
        Vec s = Vec(Int(table_at(at)), Int(table_at(at + 1)), Int(0));
        int sample_at = first + table_at(at + 1) * model.columns + table_at(at);
        Int weight =  // 1
            pick(is_in_grid(place + s), read_work(work_column(kFieldWeight) + sample_at), Int(0));
        total = total + weight;
        centre = centre + s * weight;
        pressure = pressure + Vec(Int(table_at(at + 2)), Int(table_at(at + 3)), Int(0)) * weight;
        flow = flow + Vec(read_work(work_column(kFieldVx) + sample_at),  // 5
                          read_work(work_column(kFieldVy) + sample_at), Int(0)) * weight;
    }
    Int count = max(total, Int(1));
    Vec cohesion = Vec(divide(centre.x * 64, count), divide(centre.y * 64, count), Int(0));  // 2
    Vec separation = limit(scaled(pressure, Int(-1), 8), 8192);                              // 3
    Vec alignment = Vec(divide(flow.x, count), divide(flow.y, count), Int(0)) -              // 4
                    own * min(total, Int(1));
    return cohesion * Int(model.cohesion) + separation * Int(model.separation) +
           alignment * Int(model.alignment);
}

// mass * share / kFullFlow, rounded up, so that the last crumbs of a swarm move too.
Int part_of(Int mass, Int share) {
    return (mass >> 10) * share + (((mass & 1023) * share + 1023) >> 10);
}

// What flows along one axis, with its sign. Nothing flows through a wall.
Int flux(Int amount, Int velocity, Int place, int size) {
    Int way = pick(velocity < 0, Int(-1), Int(1));
    return pick(is_below(place + way, size), amount * way, Int(0));
}

void field_steer(int first) {
    Body cell = read_body(kCurrent, first);
    Vec place = place_of(indices(first));
    Vec outside = stimulus_force(cell.motion.position, cell.spare >> kMassShift) +
                  wall_force(cell.motion.position) + wander_force(cell.id);
    Vec v = limit(cell.motion.velocity + scaled(field_rules(first, place, cell.motion.velocity), Int(1), 8) +
                      scaled(outside, Int(1), 5),
                  kMaxComponent);
    v.z = Int(0);
    Int length = max(isqrt(squared_length(v)), Int(1));
    Int wanted = min(length + ((Int(model.speed + 4) - length) >> 3), Int(kFullFlow));  // 11
    v = limit(scaled(v, divide(wanted * 4096, length), 12), kFullFlow);
    cell.motion.velocity = v;
    write_body(kScratch, first, cell);

    // What leaves is shared between the two neighbours that V points to.
    Int across = magnitude(v.x) + magnitude(v.y);
    Int leaving = part_of(cell.spare, pick(across == 0, Int(0), wanted));  // 9, 10, 12
    Int along_x = part_of(leaving, divide(magnitude(v.x) * kFullFlow, max(across, Int(1))));
    write_work(work_column(kFieldFluxX) + first, flux(along_x, v.x, place.x, model.columns));
    write_work(work_column(kFieldFluxY) + first,
               flux(leaving - along_x, v.y, place.y, model.rows));  // 7
}

// The giver and the taker read the very same number, so no boid is lost (6).
void field_move(int first) {
    Body cell = read_body(kScratch, first);
    int x = work_column(kFieldFluxX) + first;
    int y = work_column(kFieldFluxY) + first;
    Int entering = max(read_work(x - 1), Int(0)) - min(read_work(x + 1), Int(0)) +  // 13, 14
                   max(read_work(y - model.columns), Int(0)) -
                   min(read_work(y + model.columns), Int(0));
    cell.spare = cell.spare - magnitude(read_work(x)) - magnitude(read_work(y)) + entering;  // 8
    write_body(kCurrent, first, cell);
}

void run_field_pass(int first, Pass pass) {
    if (pass.kernel == kFieldSpread) {
        field_spread(first);
    } else if (pass.kernel == kFieldSteer) {
        field_steer(first);
    } else {
        field_move(first);
    }
}
