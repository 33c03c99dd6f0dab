// The plain data of a scene of brains. `table` begins with the BrainParams. Numbers of the scene
// have 16 fraction bits, and y is up.

const int kMaxEmitters = 64;

// `work` begins with a row of state for each agent, in order of id: position, direction and collide
// flag, then the variables that other agents can reach, and then each brain's own.
const int kFixedColumns = 7;
const int kDirectionColumn = 3;
const int kCollideFlagColumn = 6;

// What the others see of an agent is a copy: its id, and its shared columns.
const int kSeenId = 0;
const int kSeenShared = 1;

// An Agent only mirrors the row, for what looks at any crowd. Its `spare` is its emitter, as its
// kind, and its bin.
const int kBinMask = (1 << kKindShift) - 1;
const int kUnitsShift = 6;  // From a number of the scene to an Agent's position.

// Bits of StepInput::switches. A match sets none.
const int kNoFlocking = 1;
const int kNoPaths = 2;
const int kNoGoals = 4;
const int kCentroidLocked = 8;

const int kAgentsInChunk = 128;  // One invocation adds up or sorts so many.
const int kDigitBits = 7;        // Of the bin, in one round of the sort.
const int kSumsOfEmitter = 12;   // One for each byte of each coordinate.
const int kGoalSize = 4;         // A place, and the step from which it holds.
const int kGivenCount = 10;      // The registers that are set before a routine runs.

struct BrainEmitter {
    int first;  // Ids.
    int end;
    int program;
    int species;
    int radius;
    int size[3];
    int locked[3];  // The centroid while it is locked.
    int has_path;
    int path[12];
    int goals;  // In `table`, by rising step.
    int goal_count;
};

struct BrainParams {
    int width;  // Of a row, of what is seen, and of the offers to an agent.
    int seen_width;
    int offer_width;
    int bin_size;
    int bins[3];
    int low[3];     // The world's first corner.
    int cell[3];    // The sides of a bin, in sixteens.
    int origin[3];  // Where an Agent's position is zero. Its y runs against the scene's z.
    int path_step;

    int offers;  // The rest of `work`, none of which is state.
    int seen;
    int slots;   // By id: its place in the order of bins, and then of ids.
    int starts;  // By bin: its first slot, and the one after its last. Stale for an empty bin.
    int ends;
    int sums;
    int centroids;

    int emitter_count;
    int emitter_list;  // Where in `table` they are, and the size of one.
    int emitter_size;
    BrainEmitter emitters[kMaxEmitters];
};
