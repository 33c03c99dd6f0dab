// Terrain as agents feel it: the distance to the nearest ground, sampled at the corners of cells.
// Only cells near the ground are stored, in bricks of 4 by 4 by 4.
//
//   position  8,192 to a cell
//   distance  64 to a cell
//   unit      a direction is 1,024 long

const int kBrickShift = 2;
const int kBrickCells = 64;
const int kDistanceShift = 7;  // From a position to a distance.
const int kFarthest = 192;     // Greater distances are stored as this.
const int kUnitShift = 10;
const int kUnit = 1024;

// An agent rides this far from the ground, on either side of it, and never accepts a place that
// is nearer than kLeastHeight. Interpolation overstates a distance by at most 0.89 of a cell, so
// it is truly 0.14 away before and after each step, and no step is as long as 0.28.
const int kRideHeight = 80 << kDistanceShift;
const int kLeastHeight = 66 << kDistanceShift;
const int kMaxSettling = 400;  // Towards the ride height in a step; kMaxComponent along the ground.

// A cell has three numbers in `table`: a byte of distance for each lower corner, the same for the
// upper ones, and the obstacles as seen from its centre. That is a byte of distance, in
// sixteenths of a cell, and above it three bytes of the direction away from them, plus 128.
const int kCellSize = 3;
const int kCellObstacle = 2;
const int kFarthestObstacle = 128;
const int kBlocked = 17;  // No agent enters a cell whose centre is nearer to an obstacle.

// Soft ground has a signed distance at every corner of a box of cells: in `table` as it began, and
// in `work` as it has been dug, plus kDugOffset. The greater one holds.
const int kMaxSoftBoxes = 32;
const int kDugOffset = 128;
const int kSoftBoxSize = 7;

struct SoftBox {
    int x;  // Of its first corner, in cells.
    int y;
    int z;
    int columns;  // Of corners.
    int rows;
    int layers;
    int first;
};

struct TerrainParams {
    int bricks_x;
    int bricks_y;
    int bricks_z;
    int bricks;      // That are stored. The first stands for all others, and cannot be entered.
    int directory;   // In `table`: the number of each brick in the world.
    int cells;       // In `table`.
    int soft_boxes;  // In `table`: the box of each stored brick, or -1.
    int soft;        // In `table`.
    int dug;         // In `work`.
    int soft_corners;
    int box_list;  // In `table`: a copy of `boxes`.
    int box_count;
    SoftBox boxes[kMaxSoftBoxes];
};
