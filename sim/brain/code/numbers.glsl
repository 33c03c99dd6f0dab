// numbers.h for a device without 64-bit types. Floats only give a first guess, which integers correct.

const int kOne = 65536;
const int kLongest = 32767 * kOne;

int plus(int a, int b) { return a + b; }
int times(int a, int b) { return a * b; }
int utmost(int sign) { return (sign >> 31) ^ 0x7fffffff; }

int add(int a, int b) {
    int sum = a + b;
    return ((a ^ sum) & (b ^ sum)) < 0 ? utmost(a) : sum;
}

int subtract(int a, int b) {
    int difference = a - b;
    return ((a ^ b) & (a ^ difference)) < 0 ? utmost(a) : difference;
}

// Wide numbers have their low half in x.
uvec2 wide_product(int a, int b) {
    int high;
    int low;
    imulExtended(a, b, high, low);
    return uvec2(low, high);
}

uvec2 wide_sum(uvec2 a, uvec2 b) {
    return uvec2(a.x + b.x, a.y + b.y + uint(a.x + b.x < a.x));
}

int multiply(int a, int b) {
    uvec2 product = wide_sum(wide_product(a, b), uvec2(kOne / 2, 0));
    return product.y + 32768u < 65536u ? int(product.y << 16 | product.x >> 16) : utmost(int(product.y));
}

int quotient(int a, int b) {
    uint dividend = uint(a < 0 ? -a : a);
    uint divisor = uint(b == 0 ? kOne : b < 0 ? -b : b);
    uint whole = dividend / divisor;
    uint rest = dividend - whole * divisor;
    // Right, or one too few.
    uint fraction = uint(max(float(rest) * 65536.0 / float(divisor) - 0.5, 0.0));
    fraction += uint((rest << 16) - fraction * divisor >= divisor);
    int size = whole < 32768u ? int(whole << 16 | fraction) : 0x7fffffff;
    return (a ^ b) < 0 ? -size : size;
}

int wide_root(uvec2 square) {
    int guess = int(clamp(sqrt(float(square.y) * 4294967296.0 + float(square.x)), 1.0, float(kLongest + 8192)));
    uvec2 rest = wide_sum(square, wide_product(-guess, guess));
    // One of Newton's steps. The rest is taken apart so that a small negative one keeps its digits.
    float missing = float(int(rest.y) - (int(rest.x) >> 31)) * 4294967296.0 + float(int(rest.x));
    guess += int(floor(clamp(missing / (2.0 * float(guess)), -8192.0, 8192.0) + 0.5));
    int rounded_down = guess + (int(wide_sum(square, wide_product(-guess, guess)).y) >> 31);
    return square.y >= 0x3fff0001u ? kLongest : rounded_down;
}

int root(int a) {
    return wide_root(wide_product(max(a, 0), kOne));
}

int length_of(int x, int y, int z) {
    return wide_root(wide_sum(wide_sum(wide_product(x, x), wide_product(y, y)), wide_product(z, z)));
}

int hash(int a, int b) {
    uint bits = uint(a) * 0x9e3779b1u + uint(b);
    bits = (bits ^ bits >> 16) * 0x85ebca6bu;
    bits = (bits ^ bits >> 13) * 0xc2b2ae35u;
    return int(bits ^ bits >> 16);
}
