// A colony's plain data. It needs surface_layout.glsl. `table` begins with the ColonyParams.
//
// Guides and neighbours are placed more coarsely than agents:
//   mark   32 to a cell
//   urge   a wish to change velocity, in which kUnit is the ant's top speed
//   force  an urge times its weight, in which kUnit is the most that an ant has

const int kMarkShift = 8;  // From a position to a mark.
const int kMaxNests = 8;
const int kMaxFoods = 256;
const int kMaxGuides = 32;
const int kMaxBehaviours = 32;
const int kMaxAntStates = 32;

const int kNestColours[kMaxNests] = {0x1a8cff, 0xff3373, 0xffd91a, 0xa64dff,
                                     0x1af2d9, 0xff800d, 0xf2f2f2, 0x73ff33};

// An ant's `spare` has its state in the low five bits, and its nest as its kind.
const int kPreviousShift = 5;
const int kLoadedShift = 10;
const int kActionsShift = 11;

// `work` is all state, and begins with four numbers for each ant, in order of id.
const int kAntSize = 4;
const int kAntHeading = 0;   // Smoothed. Both are packed directions.
const int kAntUp = 1;
const int kAntProgress = 2;  // A byte of stride, one of wander angle, and 15 bits of steps walked.
const int kAntTraits = 3;    // Bytes of size, mass and speed, with 128 as usual, and of height.

// The input of the state machine has a bit for each of these.
const int kSenseLoaded = 1;
const int kSenseFood = 2;
const int kSenseAtFood = 4;
const int kSenseHome = 8;
const int kSenseTrail = 16;
const int kSenseSoft = 32;
const int kSenseTunnel = 64;
const int kSenseSpent = 128;
const int kAntInputs = 256;

const int kActTake = 1;
const int kActDrop = 2;
const int kActReward = 4;
const int kActLay = 8;
const int kActDig = 16;
const int kActTurn = 32;

const int kWander = 0;
const int kSeek = 1;
const int kFlee = 2;
const int kArrive = 3;
const int kPursue = 4;
const int kSeparate = 5;
const int kCohere = 6;
const int kAlign = 7;
const int kFollowPath = 8;
const int kAvoid = 9;
const int kFlow = 10;
const int kFollowTrail = 11;
const int kFollowTunnel = 12;
const int kReact = 13;

// A target is one of these, or the number of a guide.
const int kTargetNest = -1;
const int kTargetFood = -2;
const int kTargetLeader = -3;

const int kFlowTangent = 0;
const int kFlowTowards = 1;
const int kFlowAway = 2;

const int kTrailScale = 64;  // Numbers of a trail to one unit of pheromone.
const int kStrongestTrail = 1 << 24;
const int kEvaporationPeriod = 8;  // Each step evaporates one part in this many.
const int kCarvePeriod = 4;

// `cells` begins with a claim for each stored cell: one more than the slot of some ant in it. The
// ants of a cell add themselves into that ant's clump, so it does not matter whose claim wins.
const int kClumpSize = 8;  // Their count, their places within the cell, their velocities.
const int kMoverSize = 6;  // A place in marks, and a velocity.

// A piece of a guide, in `table`: where it starts, its direction, its length, and the length of
// all before it. A point is a piece without length.
const int kPieceSize = 8;

struct Behaviour {
    int kind;
    int states;  // A bit for each state that has it.
    int weight;  // In 256ths.
    int target;
    int range;  // In marks. Zero is endless.
    int first;  // These two mean what the kind says.
    int second;
};

const int kSiteSize = 4;
const int kSiteRadius = 3;

// In marks.
struct Site {
    int x;
    int y;
    int z;
    int radius;
};

struct Guide {
    int pieces;  // In `table`; for an image, a number for each column of cells.
    int count;   // Zero for an image.
    int nearby;  // In `table`: for each stored brick, where its list of pieces begins.
    int speed;   // Of the quarry that runs along it.
    int lap;     // In steps.
};

struct ColonyParams {
    TerrainParams terrain;
    int speed;
    int max_force;  // In sixteenths of a velocity unit.
    int smoothing;  // The share of the way that the heading turns in a step, in 256ths.
    int stride;     // In position units.
    int jitter;     // How far the wander angle may turn in a step, in 256ths of a circle.
    int personal_space;  // In 128ths of a cell.
    int view_cosine;
    int smell;  // From the rim of the food, in marks.
    int deposit;
    int falloff;  // These two are in steps at the usual speed, times four.
    int trail_length;
    int faintest;
    int lasting;  // The share of a trail that outlasts a period, in 65,536ths.
    int dig_radius;
    int dig_pace;  // In 256ths of the speed.

    int machine;  // In `table`: an FSM map.
    int row_length;
    int actions;  // In `table`: for each state, those on going to each state.
    int state_count;
    int foods_nearby;  // Like Guide::nearby.

    int food_left;  // These three are in `work`.
    int stores;
    int trails;
    int clumps;  // These three are in `cells`.
    int requests;  // For each food, how many ants want some, and the highest id among them plus one.
    int movers;    // Each nest's leader, and then each guide's quarry.

    int leader_list;  // Where in `table` four of the arrays below are.
    int nest_list;
    int food_list;
    int sine_list;

    int aligns;  // Whether a behaviour needs the neighbours' velocities.
    int nest_count;
    int food_count;
    int behaviour_count;
    int leaders[kMaxNests];
    Site nests[kMaxNests];
    Site foods[kMaxFoods];
    Guide guides[kMaxGuides];
    Behaviour behaviours[kMaxBehaviours];  // By falling priority.
    int sines[256];
};
