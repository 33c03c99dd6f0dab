// perceive() in 16-bit lanes. Included by simd_kernels.cpp once for each instruction set.
//
// A vector pairs a batch of agents, which follow each other in one row, with a chunk of four
// candidates: lane 4a + c is agent a looking at candidate c. The batch shares its candidates, a
// chunk is one 64-bit broadcast, and in the end only four lanes have to be added up for each agent.

using Shorts = hn::Repartition<int16_t, Ints>;
using UnsignedShorts = hn::RebindToUnsigned<Shorts>;
using ShortVec = hn::Vec<Shorts>;

constexpr int kChunk = 4;
constexpr int kBatch = 2 * kIntLanes / kChunk;
/// 16-bit sums of values up to 128 cannot overflow within this many chunks.
constexpr int kMaxChunks = 255;
/// A wider batch would scan more than it saves, and in the end its positions would wrap.
constexpr int kMaxBatchColumns = 48;

/// The impressions of one block. Each agent has two partial sums side by side.
struct BlockImpressions {
    enum Sum { Count, Offset, Heading = Offset + 3, Crowding = Heading + 3, kSums = Crowding + 3 };

    std::array<std::array<int32_t, 2 * (kSimdBlock + kIntLanes)>, kSums> halves;

    Int load(int sum, int agent) const {
        const Int low = Int::load(&halves[sum][2 * agent]);
        const Int high = Int::load(&halves[sum][2 * agent + kIntLanes]);
        return hn::Add(hn::ConcatEven(Ints(), high.lanes, low.lanes),
                       hn::ConcatOdd(Ints(), high.lanes, low.lanes));
    }
};

template <int kAxes>
class BatchScan {
public:
    BatchScan(const SimdState& state, BlockImpressions& impressions)
        : state_(state), impressions_(impressions) {
        for (int axis = 0; axis < kAxes; ++axis) {
            lattice_[axis] = state.sightings.lattice[axis].data();
            heading_[axis] = state.sightings.heading[axis].data();
        }
        for (size_t byte = 0; byte < spread_.size(); ++byte) {
            spread_[byte] = static_cast<uint8_t>(byte / (2 * kChunk) * 2 + byte % 2);
        }
    }

    /// Perceives for the agents from `first` on, and returns how many it took.
    int run(int first, int block_start, int block_end) {
        const FlockParams& params = state_.params;
        const auto& fields = state_.sorted.fields;
        const auto column = [&](int place) {
            return fields[AgentColumns::X][place] >> kColumnShift;
        };
        const int row = fields[AgentColumns::Y][first] >> kSightShift;
        const int layer = fields[AgentColumns::Z][first] >> kSightShift;
        const int row_end = state_.grid.start((layer * params.rows + row + 1) * params.columns);
        int last = std::min({first + kBatch, row_end, block_end}) - 1;
        while (column(last) - column(first) > kMaxBatchColumns) {
            --last;
        }
        const int left = std::max(column(first) - kColumnsInSight, 0);
        const int right = std::min(column(last) + kColumnsInSight + 1, params.columns);

        first_ = first;
        slot_ = 2 * (first - block_start);
        scanned_ = false;
        for (int z = std::max(layer - 1, 0); z < std::min(layer + 2, params.layers); ++z) {
            for (int y = std::max(row - 1, 0); y < std::min(row + 2, params.rows); ++y) {
                const int cells = (z * params.rows + y) * params.columns;
                list_chunks(state_.grid.start(cells + left), state_.grid.start(cells + right));
            }
        }
        scan_chunks();
        return last - first + 1;
    }

private:
    /// Listing the chunks first gives the scan one long loop in place of nine short ones, whose
    /// ends the processor would mispredict.
    void list_chunks(int from, int to) {
        const Int strides = hn::ShiftLeft<2>(hn::Iota(Ints(), 0));
        do {
            if (HWY_UNLIKELY(chunks_ + kIntLanes > kMaxChunks)) {
                scan_chunks();
            }
            const Int starts = strides + from;
            starts.store(&chunk_starts_[chunks_]);
            SimdRules::min(Int(to) - starts, kChunk).store(&chunk_sizes_[chunks_]);
            chunks_ += std::min((to - from + kChunk - 1) / kChunk, kIntLanes);
            from += kChunk * kIntLanes;
        } while (from < to);
    }

    static ShortVec broadcast_chunk(const void* values) {
        uint64_t bits = 0;
        std::memcpy(&bits, values, sizeof bits);
        return hn::BitCast(Shorts(), hn::Set(hn::Repartition<uint64_t, Shorts>(), bits));
    }

    ShortVec spread_batch(const int16_t* values) const {
        const hn::Repartition<uint8_t, Shorts> bytes;
        // Highway's load of one block wants it aligned.
        alignas(16) std::array<int16_t, 8> batch;
        std::memcpy(batch.data(), values + first_, sizeof batch);
        return hn::BitCast(Shorts(), hn::TableLookupBytes(hn::LoadDup128(Shorts(), batch.data()),
                                                          hn::LoadU(bytes, spread_.data())));
    }

    static hn::Vec<UnsignedShorts> square(ShortVec value) {
        const auto bits = hn::BitCast(UnsignedShorts(), value);
        return hn::Mul(bits, bits);
    }

    static Int add_pair_products(Int sum, ShortVec a, ShortVec b) {
        auto odd = hn::Zero(Ints());
        const auto even = hn::ReorderWidenMulAccumulate(Ints(), a, b, hn::Zero(Ints()), odd);
        return sum + hn::RearrangeToOddPlusEven(even, odd);
    }

    HWY_NOINLINE void scan_chunks() {
        // Lanes past the end of a run are given an x distance that puts them out of sight.
        static constexpr std::array<std::array<int16_t, kChunk>, kChunk + 1> kPastEnd{
            {{255, 255, 255, 255}, {0, 255, 255, 255}, {0, 0, 255, 255}, {0, 0, 0, 255}, {}}};
        const FlockParams& params = state_.params;
        const Shorts d;
        const UnsignedShorts du;
        const auto one = hn::Set(d, 1);
        const auto sight = hn::Set(du, kLatticeSight * kLatticeSight);
        const auto contact = hn::Set(d, static_cast<int16_t>(params.contact_squared));
        const auto personal = hn::Set(du, static_cast<uint16_t>(params.personal_squared));
        const auto view = hn::Set(d, static_cast<int16_t>(params.view_threshold));

        ShortVec own_lattice[kAxes];
        ShortVec own_heading[kAxes];
        ShortVec offsets[kAxes];
        ShortVec headings[kAxes];
        Int crowding[kAxes];
        ShortVec count = hn::Zero(d);
        for (int axis = 0; axis < kAxes; ++axis) {
            own_lattice[axis] = spread_batch(lattice_[axis]);
            own_heading[axis] = spread_batch(heading_[axis]);
            offsets[axis] = headings[axis] = hn::Zero(d);
            crowding[axis] = 0;
        }

        for (int chunk = 0; chunk < chunks_; ++chunk) {
            const int start = chunk_starts_[chunk];
            ShortVec offset[kAxes];
            for (int axis = 0; axis < kAxes; ++axis) {
                offset[axis] = hn::Sub(broadcast_chunk(lattice_[axis] + start), own_lattice[axis]);
            }
            // Rows are neighbours, so only the distance along x can have a square beyond 16 bits.
            auto wide = square(hn::Or(hn::Min(hn::Abs(offset[0]), hn::Set(d, 255)),
                                      broadcast_chunk(&kPastEnd[chunk_sizes_[chunk]])));
            ShortVec ahead = hn::Mul(offset[0], own_heading[0]);
            for (int axis = 1; axis < kAxes; ++axis) {
                wide = hn::SaturatedAdd(wide, square(offset[axis]));
                ahead = hn::Add(ahead, hn::Mul(offset[axis], own_heading[axis]));
            }
            const ShortVec squared = hn::BitCast(d, wide);
            const auto behind =
                hn::Lt(hn::MulHigh(ahead, hn::Abs(ahead)), hn::MulHigh(squared, view));
            const auto visible = hn::And(hn::RebindMask(d, hn::Lt(wide, sight)),
                                         hn::Or(hn::Not(behind), hn::Lt(squared, contact)));
            const ShortVec weight = hn::IfThenElseZero(
                visible, hn::BitCast(d, hn::ShiftRight<6>(hn::SaturatedSub(personal, wide))));
            count = hn::IfThenElse(visible, hn::Add(count, one), count);
            for (int axis = 0; axis < kAxes; ++axis) {
                const ShortVec heading = broadcast_chunk(heading_[axis] + start);
                offsets[axis] =
                    hn::IfThenElse(visible, hn::Add(offsets[axis], offset[axis]), offsets[axis]);
                headings[axis] =
                    hn::IfThenElse(visible, hn::Add(headings[axis], heading), headings[axis]);
                crowding[axis] = add_pair_products(crowding[axis], offset[axis], weight);
            }
        }

        keep(BlockImpressions::Count, add_pair_products(0, count, one));
        for (int axis = 0; axis < kAxes; ++axis) {
            keep(BlockImpressions::Offset + axis, add_pair_products(0, offsets[axis], one));
            keep(BlockImpressions::Heading + axis, add_pair_products(0, headings[axis], one));
            keep(BlockImpressions::Crowding + axis, crowding[axis]);
        }
        chunks_ = 0;
        scanned_ = true;
    }

    void keep(int sum, Int halves) {
        int32_t* stored = &impressions_.halves[sum][slot_];
        (scanned_ ? halves + Int::load(stored) : halves).store(stored);
    }

    const SimdState& state_;
    BlockImpressions& impressions_;
    std::array<const int16_t*, kAxes> lattice_{};
    std::array<const int16_t*, kAxes> heading_{};
    std::array<uint8_t, 4 * kIntLanes> spread_{};  ///< Repeats each of a batch's values four times.
    std::array<int32_t, kMaxChunks> chunk_starts_{};
    std::array<int32_t, kMaxChunks> chunk_sizes_{};
    int chunks_ = 0;
    int first_ = 0;
    int slot_ = 0;
    bool scanned_ = false;
};
