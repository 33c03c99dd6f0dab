// The flock's units and plain data, compiled as both C++ and GLSL. The structs hold nothing but
// 32-bit integers, so that both languages lay them out alike.
//
// Lengths are measured in sight radii, which makes finding a cell a shift:
//   position  8,192 to a sight radius
//   lattice   128 to a sight radius: the coarser positions by which agents perceive each other
//   velocity  position units a step
//   force     sixteenths of a velocity unit a step

const int kSightShift = 13;
const int kLatticeShift = 6;
const int kLatticeSight = 128;
const int kForceShift = 4;
const int kHeadingLength = 127;

// Cells are one sight radius high and deep, and a quarter of one wide. A row of cells is
// contiguous in sorted order, so narrow cells trim each run of candidates at no extra cost.
const int kColumnShift = 11;
const int kColumnsInSight = 4;

// Keeps a squared length under 2^23, which isqrt() needs.
const int kMaxComponent = 1600;
const int kMaxStimuli = 64;

struct Agent {
    int x;
    int y;
    int z;
    int id;
    int vx;
    int vy;
    int vz;
    int spare;
};

struct FlockParams {
    int agents;
    int seed;
    int size_x;  // Positions lie in [0, size). A flat world has size_z 1.
    int size_y;
    int size_z;
    int columns;
    int rows;
    int layers;
    int margin;  // From a wall, where agents begin to turn.
    int margin_z;
    int view_threshold;    // cos * |cos| of half the field of view, times kHeadingLength^2.
    int contact_squared;   // Closer agents are noticed even from behind.
    int personal_squared;  // Closer agents push each other away.
    int separation;
    int alignment;
    int cohesion;
    int wall;
    int wander;
    int wander_z;
    int max_force;
    int min_speed;
    int cruise_speed;
    int max_speed;
};

// Distances are positions shifted right by `shift`, which brings `radius` under 1,024.
struct PackedStimulus {
    int x;
    int y;
    int z;
    int shift;
    int radius;
    int core_squared;
    int contact_squared;
    int pull;  // The force at the centre, times 1,024 / radius. Negative repels.
};

struct StepInput {
    int step;
    int stimulus_count;
    int switches;  // That a viewer has thrown. Their meaning is the model's.
    PackedStimulus stimuli[kMaxStimuli];
};

// Every model but the plain flock is a list of passes, each of which runs one kernel for `count`
// indices. Kernels share two sets of agents, and the arrays `work`, `cells` and `table`. The first
// numbers of `work` may be state too: the crowd's memory.
struct Pass {
    int kernel;
    int count;
    int from;  // These three mean what the kernel says.
    int to;
    int stride;
};

const int kCurrent = 0;  // The set that holds the state between steps.
const int kScratch = 1;

// The back ends have their own forms of these two, which work on `cells`.
const int kClearCells = 0;
const int kSumCells = 1;
// These two add into `cells`, so a processor runs them on one thread.
const int kHerdCount = 2;
const int kMachineMark = 3;
const int kHerdOrder = 4;
const int kHerdGather = 5;
const int kHerdStep = 6;
const int kMatrixBegin = 7;
const int kMatrixSwap = 8;
const int kMatrixStep = 9;
const int kFieldSpread = 10;
const int kFieldSteer = 11;
const int kFieldMove = 12;
const int kMachineBlurX = 13;
const int kMachineBlurY = 14;
const int kMachineStep = 15;
const int kColonyEvaporate = 16;
const int kColonyQuarry = 17;
const int kColonyCensus = 18;
const int kColonyStep = 19;
const int kColonyHandOut = 20;
const int kBrainCount = 21;
const int kBrainMove = 22;
const int kBrainSlots = 23;
const int kBrainSum = 24;
const int kBrainCentroid = 25;
const int kBrainCollide = 26;
const int kBrainUpdate = 27;

// An agent's `spare` holds its kind above this bit, and below it its slot in the matrix or the
// states of its machines. A cell of the density field has its mass there.
const int kKindShift = 24;
const int kMaxKinds = 16;

struct ModelParams {
    int columns;  // Of the model's grid, matrix or maps.
    int rows;
    int layers;
    int shift;          // From a position to a cell; for the field, from a mass to a weight.
    int column_start;   // Where the first column of `work` begins, after its padding.
    int column_length;  // From one to the next.
    int list;           // Where in `table` the cells, samples or weights to visit are.
    int list_size;
    int reach;   // In cells.
    int enough;  // The neighbours at which a search stops.
    int cohesion;
    int separation;
    int alignment;
    int speed;
};
