#include "sim/brain/world/senses.h"

#include <cstddef>

#include "sim/brain/code/maths.h"

namespace throng::brain {
namespace {

/// One of a list of structs in the table.
struct Record {
    Num index;
    int list;

    Num number(size_t offset, int part = 0) const {
        return index.builder->table(index,
                                    list + static_cast<int>(offset / sizeof(int32_t)) + part);
    }
    Triple triple(size_t offset, int which = 0) const {
        return each_axis([&](int axis) { return number(offset, 3 * which + axis); });
    }
};

template <typename T, typename Body>
void for_each_record(Builder& builder, const std::vector<T>& items, int list, Body body) {
    builder.repeat(static_cast<int>(items.size()), sizeof(T) / sizeof(int32_t), [&](Num index) {
        body(Record{index, list});
    });
}

class DeepestContact {
public:
    explicit DeepestContact(Builder& builder)
        : depth_(builder.copy(builder.raw(-1))),
          normal_(each_axis([&](int) { return builder.copy(builder.raw(0)); })) {}

    template <typename Normal>
    void offer(Num depth, Normal normal) {
        Builder& builder = *depth.builder;
        builder.when(depth_ < depth, [&] {
            builder.assign(depth_, depth);
            builder.assign(normal_, normal());
        });
    }

    Contact found() const { return {1 - (depth_ < 0), normal_}; }

private:
    Num depth_;
    Triple normal_;
};

Num sign_of(Num value) {
    return select(value < 0, value.builder->number(-1), value.builder->number(1));
}

/// That of the face which the point is farthest outside of.
Triple face_normal(const Record& box, const Triple& offset) {
    Builder& builder = *offset[0].builder;
    Num farthest = builder.raw(INT32_MIN);
    Triple normal = constant(builder, {});
    for (int side = 0; side < 3; ++side) {
        const Triple axis = box.triple(offsetof(Object, axes), side);
        const Num along = dot(offset, axis);
        const Num outside = magnitude(along) - box.number(offsetof(Object, size), side) * 0.5;
        const Triple outwards = axis * sign_of(along);
        const Num better = farthest < outside;
        normal = each_axis([&](int part) { return select(better, outwards[part], normal[part]); });
        farthest = greatest(farthest, outside);
    }
    return normal;
}

}  // namespace

Triple constant(Builder& builder, const Tuple& values) {
    return each_axis([&](int axis) { return builder.raw(values[axis]); });
}

Num ground_under(const Triple& point, const Setting& setting) {
    Builder& builder = *point[0].builder;
    const Ground& ground = setting.world.ground;
    if (ground.heights.empty()) {
        return builder.raw(ground.level);
    }
    Num outside = builder.raw(0);
    // The sample before the point, and the share of the way to the next.
    const auto locate = [&](int side, int samples) {
        const Num from_edge = point[size_t{2} * side] - builder.raw(ground.low[side]);
        const Num extent = builder.raw(ground.high[side] - ground.low[side]);
        outside = greatest(outside, greatest(from_edge < 0, extent < from_edge));
        const Num place = clamped(from_edge / extent, 0, 1) * (samples - 1);
        const Num before = clamped(apply(Op::Mask, place, -kOne), 0, samples - 2);
        return std::pair(apply(Op::Shift, before, 16), place - before);
    };
    const std::pair<Num, Num> across = locate(0, ground.columns);
    const std::pair<Num, Num> down = locate(1, ground.rows);
    const Num first = apply(Op::Plus, apply(Op::Times, down.first, ground.columns), across.first);
    const auto row = [&](int offset) {
        return mix(builder.table(first, setting.heights + offset),
                   builder.table(first, setting.heights + offset + 1), across.second);
    };
    return select(outside, builder.raw(ground.level),
                  mix(row(0), row(ground.columns), down.second)) +
           builder.raw(ground.lift);
}

Contact obstacle_contact(const Triple& centre, Num radius, const Setting& setting) {
    DeepestContact deepest(*radius.builder);
    for_each_record(
        *radius.builder, setting.world.obstacles, setting.obstacles, [&](const Record& box) {
            const Triple offset = centre - box.triple(offsetof(Object, centre));
            deepest.offer(radius + box.number(offsetof(Object, radius)) - length(offset),
                          [&] { return face_normal(box, offset); });
        });
    return deepest.found();
}

Contact plane_contact(const Triple& centre, Num radius, const Setting& setting) {
    Builder& builder = *radius.builder;
    DeepestContact deepest(builder);
    for (int axis = 0; axis < 3; ++axis) {
        const Num below = builder.raw(setting.world.low[axis]) - centre[axis];
        const Num above = centre[axis] - builder.raw(setting.world.high[axis]);
        deepest.offer(radius + greatest(below, above), [&] {
            return each_axis(
                [&](int part) { return part == axis ? sign_of(below - above) : builder.raw(0); });
        });
    }
    for_each_record(builder, setting.world.planes, setting.planes, [&](const Record& plane) {
        const Triple offset = centre - plane.triple(offsetof(Plane, centre));
        const Triple normal = plane.triple(offsetof(Plane, normal));
        const Num height = dot(offset, normal);
        const Num beside = plane.number(offsetof(Plane, radius)) < length(offset - normal * height);
        deepest.offer(select(beside, builder.raw(-1), radius - magnitude(height)),
                      [&] { return normal * sign_of(height); });
    });
    return deepest.found();
}

void blow(Builder& builder, const Setting& setting) {
    const Triple position = builder.triple_at(kPosition);
    for_each_record(builder, setting.world.winds, setting.winds, [&](const Record& wind) {
        const Num reach = wind.number(offsetof(Object, radius)) +
                          Record{builder.at(kEmitter), 0}.number(offsetof(BrainEmitter, radius));
        builder.when(length(position - wind.triple(offsetof(Object, centre))) < reach, [&] {
            builder.assign(position, position + wind.triple(offsetof(Object, wind)));
        });
    });
}

}  // namespace throng::brain
