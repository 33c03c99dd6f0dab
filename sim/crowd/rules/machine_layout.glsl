// The maps of agents that follow state machines. The agent map is the array of Agent.

const int kMaxMachineLayers = 3;  // An agent has a byte of `spare` for each.
const int kMaxSensedKinds = 4;

// `table` begins with these for each kind of agent.
const int kKindSpeed = 0;
const int kKindMarks = 1;   // Where the map that it marks begins in `cells`, or -1.
const int kKindSenses = 2;  // Likewise, for the map that it senses.
const int kKindLayers = 3;  // Where each layer's FSM map begins in `table`, or -1.
const int kKindSize = 6;

// An FSM map has a row for each state: its gait, two numbers for that, and the outcomes of each
// input. An input is twice the label, plus one if the sensed kind is near. An outcome is
// `bound << 8 | state`, and the first whose bound is above a random 16 bits is taken.
const int kRowGait = 0;
const int kRowX = 1;  // In 1,024ths of the agent's speed.
const int kRowY = 2;
const int kRowOutcomes = 3;
const int kMaxOutcomes = 4;
const int kPreviousState = 255;  // Only for agents that remember theirs.

const int kGaitNone = 0;  // Leaves the choice to the layer below.
const int kGaitMove = 1;
const int kGaitWander = 2;
const int kGaitChase = 3;
const int kGaitFlee = 4;

// One agent's mark, blurred, is 64 * 64 at its centre.
const int kBlurPeak = 64;
const int kFaintestScent = 64;
const int kStrongestMark = 15;
