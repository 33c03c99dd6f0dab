// The flock's steering in the dialect where an Int holds a vector of agents. Included once for each
// instruction set.

using Ints = hn::CappedTag<int32_t, 16>;
using Floats = hn::RebindToFloat<Ints>;
constexpr int kIntLanes = static_cast<int>(hn::MaxLanes(Ints()));

using Bool = hn::Mask<Ints>;

struct Int {
    hn::Vec<Ints> lanes;

    Int() = default;
    Int(int32_t value) : lanes(hn::Set(Ints(), value)) {}
    Int(hn::Vec<Ints> value) : lanes(value) {}

    static Int load(const int32_t* from) { return hn::LoadU(Ints(), from); }
    void store(int32_t* to) const { hn::StoreU(lanes, Ints(), to); }

    Int operator+(Int other) const { return hn::Add(lanes, other.lanes); }
    Int operator-(Int other) const { return hn::Sub(lanes, other.lanes); }
    Int operator*(Int other) const { return hn::Mul(lanes, other.lanes); }
    Int operator&(Int other) const { return hn::And(lanes, other.lanes); }
    Int operator^(Int other) const { return hn::Xor(lanes, other.lanes); }
    Int operator>>(int bits) const { return hn::ShiftRightSame(lanes, bits); }
    Bool operator<(Int other) const { return hn::Lt(lanes, other.lanes); }
    Bool operator==(Int other) const { return hn::Eq(lanes, other.lanes); }
};

struct SimdRules {
#include "sim/crowd/rules/vec.inc"

    const FlockParams& params;
    const StepInput& step_input;
    uint32_t* contacts = nullptr;
    int agents_in_vector = kIntLanes;  ///< Fewer at the end of the crowd.

    static Int min(Int a, Int b) {
        return hn::Min(a.lanes, b.lanes);
    }
    static Int max(Int a, Int b) {
        return hn::Max(a.lanes, b.lanes);
    }
    static Int pick(Bool condition, Int yes, Int no) {
        return hn::IfThenElse(condition, yes.lanes, no.lanes);
    }
    static Bool both(Bool a, Bool b) {
        return hn::And(a, b);
    }
    static Bool either(Bool a, Bool b) {
        return hn::Or(a, b);
    }
    static bool any_agent(Bool condition) {
        return !hn::AllFalse(Ints(), condition);
    }

    // Within the rules' ranges, IEEE 754 makes these two exact: the operands convert without loss,
    // and no true result lies so close under an integer that it rounds up to it.
    static Int divide(Int a, Int b) {
        return hn::ConvertTo(
            Ints(), hn::Div(hn::ConvertTo(Floats(), a.lanes), hn::ConvertTo(Floats(), b.lanes)));
    }
    static Int isqrt(Int a) {
        return hn::ConvertTo(Ints(), hn::Sqrt(hn::ConvertTo(Floats(), a.lanes)));
    }

    static Int wrapping_multiply(Int a, Int b) {
        const hn::RebindToUnsigned<Ints> bits;
        return hn::BitCast(Ints(), hn::Mul(hn::BitCast(bits, a.lanes), hn::BitCast(bits, b.lanes)));
    }
    static Int shift_right_unsigned(Int a, int count) {
        const hn::RebindToUnsigned<Ints> bits;
        return hn::BitCast(Ints(), hn::ShiftRightSame(hn::BitCast(bits, a.lanes), count));
    }
    void count_contacts(int stimulus, Int weight) const {
        contacts[stimulus] += hn::GetLane(hn::SumOfLanes(
            Ints(), hn::IfThenElseZero(hn::FirstN(Ints(), agents_in_vector), weight.lanes)));
    }

#include "sim/crowd/rules/steering.glsl"
};
