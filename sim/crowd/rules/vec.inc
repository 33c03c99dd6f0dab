// GLSL's ivec3 for the C++ dialects, in terms of their Int. Included once in each.

struct Vec {
    Int x;
    Int y;
    Int z;

    Vec() = default;
    Vec(Int x_part, Int y_part, Int z_part) : x(x_part), y(y_part), z(z_part) {}

    Vec operator+(const Vec& other) const { return {x + other.x, y + other.y, z + other.z}; }
    Vec operator-(const Vec& other) const { return {x - other.x, y - other.y, z - other.z}; }
    Vec operator+(Int value) const { return {x + value, y + value, z + value}; }
    Vec operator*(Int value) const { return {x * value, y * value, z * value}; }
    Vec operator>>(int bits) const { return {x >> bits, y >> bits, z >> bits}; }
};
