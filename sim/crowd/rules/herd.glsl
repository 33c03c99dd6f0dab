// Flocks of several species with leaders and obstacles, and the three ways to find neighbours: all
// cells in range, cells from the inside out until the view is full, and the neighbourhood matrix.

struct Observer {
    Vec lattice;
    Vec heading;
    Int kind;
    Int view;
};

struct Company {
    Impression kin;
    Vec menace;  // Towards the other species, the nearer the more.
    Vec obstruction;
    Int seen;
};

Int trait(Int kind, int which) {
    return fetch_table(kind * kSpeciesSize + which);
}

Observer observer_of(Body body) {
    Observer self;
    self.lattice = body.motion.position >> kLatticeShift;
    self.heading = heading_of(body.motion.velocity);
    self.kind = body.spare >> kKindShift;
    self.view = trait(self.kind, kSpeciesView);
    return self;
}

// How others see an agent: a byte for each axis of its heading, and its kind. An obstacle has its
// strength in place of the heading.
Int look_of(Observer self) {
    Int repulsion = trait(self.kind, kSpeciesRepulsion);
    Vec bytes = self.heading + Int(128);
    return pick(Int(0) < repulsion, repulsion + (1 << kObstacleBit),
                bytes.x + bytes.y * 256 + bytes.z * 65536 + self.kind * (1 << kKindShift));
}

Company nobody() {
    Company company;
    company.kin = empty_impression();
    company.menace = company.kin.offset;
    company.obstruction = company.kin.offset;
    company.seen = Int(0);
    return company;
}

// The third level of visibility: one other agent. Leaving early when no agent of a vector sees its
// candidate costs more in mispredicted branches than it saves.
Company notice(Company company, Observer self, Vec far_offset, Int look, Bool present) {
    Vec offset = limit(far_offset, kLatticeSight);
    Int squared = squared_length(offset);
    Bool visible = both(both(present, squared < kLatticeSight * kLatticeSight),
                        is_noticed(offset, squared, self.heading, self.view));
    Int seen = pick(visible, Int(1), Int(0));
    Int kin = pick((look >> kKindShift) == self.kind, seen, Int(0));
    Vec heading = Vec(look & 255, (look >> 8) & 255, (look >> 16) & 255) + Int(-128);
    company.seen = company.seen + seen;
    company.kin = with_neighbour(company.kin, offset, squared, heading, kin);
    if (any_agent(kin < seen)) {
        Int nearness = (seen - kin) * ((Int(kLatticeSight * kLatticeSight) - squared) >> 7);
        Int solid = look >> kObstacleBit;
        company.menace = company.menace + offset * (nearness * (Int(1) - solid));
        company.obstruction =
            company.obstruction + offset * ((nearness * solid * (look & 127)) >> 7);
    }
    return company;
}

// Of length kHeadingLength.
Vec direction_of(Vec offset) {
    Int longest = max(magnitude(offset.x), max(magnitude(offset.y), magnitude(offset.z)));
    Int scale = (longest >> 12) + 1;
    Vec coarse = offset >> 2;
    return heading_of(
        Vec(divide(coarse.x, scale), divide(coarse.y, scale), divide(coarse.z, scale)));
}

Vec leader_force(Body body, Int kind, Bool leads) {
    Vec draw = random_direction(random_bits(kind, -16 - (step_input.step >> kLeaderPatienceShift)));
    Vec goal = Vec((draw.x + 512) * (params.size_x >> 10), (draw.y + 512) * (params.size_y >> 10),
                   (draw.z + 512) * (params.size_z >> 10));
    Int at = kind * kLeaderSize;
    Vec offset = Vec(pick(leads, goal.x, fetch_work(at)), pick(leads, goal.y, fetch_work(at + 1)),
                     pick(leads, goal.z, fetch_work(at + 2))) -
                 body.motion.position;
    Bool near = squared_length(limit(offset >> 8, 1024)) < kLeaderRange * kLeaderRange * 1024;
    Int pull = pick(either(leads, near), trait(kind, kSpeciesFollow), Int(0));
    return scaled(direction_of(offset), pull, 7);
}

Body moved(Body body, Observer self, Company company) {
    Bool leads = body.id == trait(self.kind, kSpeciesLeader);
    Vec force = flocking_force(company.kin, self.heading,
                               pick(leads, Int(0), trait(self.kind, kSpeciesCohesion)),
                               pick(leads, Int(0), trait(self.kind, kSpeciesAlignment)),
                               trait(self.kind, kSpeciesSeparation)) -
                scaled(limit(company.menace, 32767), trait(self.kind, kSpeciesFear), 12) -
                limit(company.obstruction, 32767) * Int(2);
    if (any_agent(Int(0) < trait(self.kind, kSpeciesFollow))) {
        force = force + leader_force(body, self.kind, leads);
    }
    Motion next = advance_by(body.id, body.motion, force);
    Int mobile = pick(trait(self.kind, kSpeciesRepulsion) == 0, Int(1), Int(0));
    body.motion.position = body.motion.position + (next.position - body.motion.position) * mobile;
    body.motion.velocity = next.velocity * mobile;
    return body;
}

// On a grid

void herd_count(int first) {
    Body body = read_body(kCurrent, first);
    write_work(work_column(kHerdRank) + first,
               count_into_cell(index_of(body.motion.position >> model.shift)));
}

void herd_order(int first) {
    Int cell = index_of(read_body(kCurrent, first).motion.position >> model.shift);
    Int place = fetch_cell(cell) + read_work(work_column(kHerdRank) + first);
    put_work(place + work_column(kHerdOrderColumn), indices(first), Int(-1) < place);
}

// Puts the agents in order, with the form in which others see them. `stride` is 1 for the matrix.
void herd_gather(int first, Pass pass) {
    Body body = fetch_body(kCurrent, read_work(work_column(kHerdOrderColumn) + first));
    Observer self = observer_of(body);
    write_body(kScratch, first, body);
    write_work(work_column(kHerdLook) + first, look_of(self));
    if (pass.stride == 1) {
        write_work(work_column(kHerdLattice) + first, self.lattice.x);
        write_work(work_column(kHerdLattice + 1) + first, self.lattice.y);
        write_work(work_column(kHerdLattice + 2) + first, self.lattice.z);
    } else {
        // Ten bits wrap, which leaves the difference between two nearby agents right.
        write_work(work_column(kHerdLattice) + first, (self.lattice.x & 1023) +
                                                          (self.lattice.y & 1023) * 1024 +
                                                          (self.lattice.z & 1023) * 1048576);
    }
    Bool leads = body.id == trait(self.kind, kSpeciesLeader);
    if (any_agent(leads)) {
        put_work(self.kind * kLeaderSize, body.motion.position.x, leads);
        put_work(self.kind * kLeaderSize + 1, body.motion.position.y, leads);
        put_work(self.kind * kLeaderSize + 2, body.motion.position.z, leads);
    }
}

// The second level of visibility: whether the sphere around a cell touches the cone of view.
Bool may_show_anyone(Observer self, Vec place, Int cosine, Int sine) {
    int side = 1 << (model.shift - kLatticeShift);
    int radius = (params.size_z == 1 ? side * 3 / 4 : side * 7 / 8) + 6;
    Vec centre = place * Int(side) + Int(side / 2) - self.lattice;
    centre.z = params.size_z == 1 ? Int(0) : centre.z;
    Int squared = squared_length(centre);
    Int along = dot_product(centre, self.heading) >> 7;
    Int across = isqrt(max(squared - along * along, Int(0)));
    int touch = model.reach + radius;
    // An agent at rest has no heading, and so no cone.
    Bool in_cone = either(across * cosine - along * sine < radius * 128,
                          squared_length(self.heading) < 15376);
    return both(squared < (kLatticeSight + radius) * (kLatticeSight + radius),
                either(in_cone, squared < touch * touch));
}

// The search stops only between shells, so the order within a cell cannot matter. The list of cells
// is the first level of visibility: it holds only those that can be in range.
void herd_step(int first) {
    Body body = read_body(kScratch, first);
    Observer self = observer_of(body);
    Vec home = body.motion.position >> model.shift;
    Int cosine = trait(self.kind, kSpeciesViewCosine);
    Int sine = trait(self.kind, kSpeciesViewSine);
    Company company = nobody();
    Bool searching = company.seen == 0;
    for (int at = model.list; at < model.list + model.list_size; at += kVisitSize) {
        if (table_at(at + 3) != 0) {
            // An agent counts itself.
            searching = company.seen < model.enough + 1;
            if (!any_agent(searching)) {
                break;
            }
        }
        Vec place = home + Vec(Int(table_at(at)), Int(table_at(at + 1)), Int(table_at(at + 2)));
        Bool open = both(both(searching, is_in_grid(place)), may_show_anyone(self, place, cosine, sine));
        if (!any_agent(open)) {
            continue;
        }
        Int cell = inside(index_of(place), model.columns * model.rows * model.layers);
        Int end = pick(open, fetch_cell(cell + 1), Int(0));
        for (Int other = fetch_cell(cell); any_agent(other < end); other = other + 1) {
            Int index = min(other, Int(params.agents));
            Int packed = fetch_work(index + work_column(kHerdLattice));
            Vec wrapped = Vec(packed, packed >> 10, packed >> 20) - self.lattice + Int(512);
            company = notice(company, self,
                             Vec(wrapped.x & 1023, wrapped.y & 1023, wrapped.z & 1023) + Int(-512),
                             fetch_work(index + work_column(kHerdLook)), other < end);
        }
    }
    write_body(kCurrent, first, moved(body, self, company));
}

// In the matrix

void matrix_begin(int first) {
    write_work(work_column(kHerdOrderColumn) + first, indices(first));
}

Int along_axis(Vec v, int axis) {
    return axis == 0 ? v.x : axis == 1 ? v.y : v.z;
}

// Half a round of odd-even transposition along the axis `from`, for the pairs of parity `to`, whose
// slots are `stride` apart. The even half reads the order, and the odd half writes it back.
void matrix_swap(int first, Pass pass) {
    int source = work_column(pass.to == 0 ? kHerdOrderColumn : kHerdRank);
    int side = pass.from == 0 ? model.columns : pass.from == 1 ? model.rows : model.layers;
    Int slot = indices(first);
    Int place = along_axis(place_of(slot), pass.from);
    Int way = pick((place & 1) == pass.to, Int(1), Int(-1));
    Int partner = slot + way * pass.stride;
    Bool paired = both(is_below(place + way, side), partner < params.agents);
    Int own = read_work(source + first);
    Int other = fetch_work(pick(paired, partner, slot) + source);
    // A tie is broken by the next axis.
    int next_axis = pass.from == 0 ? 1 : 0;
    Int gap = fetch_position(other, pass.from) - fetch_position(own, pass.from);
    if (any_agent(both(paired, gap == 0))) {
        gap = pick(gap == 0, fetch_position(other, next_axis) - fetch_position(own, next_axis), gap);
    }
    write_work(work_column(pass.to == 0 ? kHerdRank : kHerdOrderColumn) + first,
               pick(gap * way < 0, other, own));
}

void matrix_step(int first) {
    Body body = read_body(kScratch, first);
    Observer self = observer_of(body);
    Int slot = indices(first);
    Vec home = place_of(slot);
    Company company = nobody();
    int depth = model.layers > 1 ? model.reach : 0;
    for (int dz = -depth; dz <= depth; ++dz) {
        for (int dy = -model.reach; dy <= model.reach; ++dy) {
            for (int dx = -model.reach; dx <= model.reach; ++dx) {
                int apart = (dz * model.rows + dy) * model.columns + dx;
                int at = work_column(kHerdLattice) + first + apart;
                Vec lattice = Vec(read_work(at), read_work(at + model.column_length),
                                  read_work(at + 2 * model.column_length));
                Bool present = both(is_in_grid(home + Vec(Int(dx), Int(dy), Int(dz))),
                                    slot + apart < params.agents);
                company = notice(company, self, lattice - self.lattice,
                                 read_work(work_column(kHerdLook) + first + apart), present);
            }
        }
    }
    body.spare = self.kind * (1 << kKindShift) + slot;
    write_body(kCurrent, first, moved(body, self, company));
}

void run_herd_pass(int first, Pass pass) {
    if (pass.kernel == kHerdCount) {
        herd_count(first);
    } else if (pass.kernel == kHerdOrder) {
        herd_order(first);
    } else if (pass.kernel == kHerdGather) {
        herd_gather(first, pass);
    } else if (pass.kernel == kHerdStep) {
        herd_step(first);
    } else if (pass.kernel == kMatrixBegin) {
        matrix_begin(first);
    } else if (pass.kernel == kMatrixSwap) {
        matrix_swap(first, pass);
    } else {
        matrix_step(first);
    }
}
