// The herd's arrays, for its kernels and for the code that plans them.

// Columns of `work`. Before them lies the position of each species' leader.
const int kHerdRank = 0;  // For the matrix: the other half of the order's double buffer.
const int kHerdOrderColumn = 1;
const int kHerdLook = 2;
const int kHerdLattice = 3;  // A grid packs all three axes into this one.
const int kLeaderSize = 4;

// `table` begins with these for each species.
const int kSpeciesLeader = 0;  // Its id, or -1.
const int kSpeciesSeparation = 1;
const int kSpeciesAlignment = 2;
const int kSpeciesCohesion = 3;
const int kSpeciesFear = 4;
const int kSpeciesFollow = 5;
const int kSpeciesView = 6;
const int kSpeciesViewCosine = 7;  // In 128ths, as is the sine.
const int kSpeciesViewSine = 8;
const int kSpeciesRepulsion = 9;  // 1 to 127 for an obstacle, else 0.
const int kSpeciesSize = 10;

// Then the cells to search, from the inside out: three offsets, and 1 where a shell begins.
const int kVisitSize = 4;

// A leader heads for a new place after this many steps, as a shift.
const int kLeaderPatienceShift = 8;
// In sight radii.
const int kLeaderRange = 16;
const int kObstacleBit = 28;
