// Vectors for the rules of ants. Those compile in the three dialects of steering.glsl, with all
// the operators of C on an Int and a Bool. There divide() takes any dividend, and isqrt() anything
// under 2^30.

Vec no_vector() {
    return Vec(Int(0), Int(0), Int(0));
}

Vec choose(Bool condition, Vec yes, Vec no) {
    return Vec(pick(condition, yes.x, no.x), pick(condition, yes.y, no.y), pick(condition, yes.z, no.z));
}

Vec only_if(Bool condition, Vec v) {
    return choose(condition, v, no_vector());
}

Int largest_of(Vec v) {
    return max(max(max(v.x, v.y), v.z), -min(min(v.x, v.y), v.z));
}

// For components under 2^18.
Int length_of(Vec v) {
    Bool small = largest_of(v) < 16384;
    Int size = isqrt(squared_length(choose(small, v, v >> 4)));
    return pick(small, size, size << 4);
}

// The same direction with a length of up to 16,383, for components under 2^18. Zero stays zero.
Vec resized(Vec v, Int wanted) {
    Int largest = largest_of(v);
    v = choose(largest < 256, v * 64, choose(largest < 16384, v, v >> 4));
    return scaled(v, divide(wanted << 16, max(isqrt(squared_length(v)), 1)), 16);
}

Vec divided(Vec sum, Int count) {
    return Vec(divide(sum.x, count), divide(sum.y, count), divide(sum.z, count));
}

// `unit` is a direction.
Int part_along(Vec v, Vec unit) {
    return (dot_product(v, unit) + kUnit / 2) >> kUnitShift;
}

Vec part_across(Vec v, Vec unit) {
    return v - scaled(unit, part_along(v, unit), kUnitShift);
}

Vec cross_product(Vec a, Vec b) {
    return Vec(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x) >> kUnitShift;
}

// A direction in 30 bits.
Int packed_direction(Vec unit) {
    Vec parts = limit(scaled(unit, 511, kUnitShift), 511) + 512;
    return parts.x | parts.y << 10 | parts.z << 20;
}

Vec unpacked_direction(Int bits) {
    return scaled(random_direction(bits), 2052, kUnitShift);
}

Vec vector_in_table(Int at) {
    return Vec(fetch_table(at), fetch_table(at + 1), fetch_table(at + 2));
}
