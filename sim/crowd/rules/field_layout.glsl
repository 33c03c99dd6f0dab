// The density field's units and arrays. Each cell is one Agent: its velocity is the steering vector
// V, and its `spare` the mass D.

const int kMassShift = 8;    // A boid is 256 units of mass.
const int kFullFlow = 1024;  // |V| = 1: all of a cell's mass leaves in one step.

// The rules see a mass as a weight, of which there are at most this many, up to this large. That
// keeps their sums in the range of divide().
const int kMaxSamples = 16;
const int kMaxFieldWeight = 1000;

// Columns of `work`.
const int kFieldWeight = 0;
const int kFieldVx = 1;
const int kFieldVy = 2;
const int kFieldFluxX = 3;
const int kFieldFluxY = 4;
const int kFieldColumns = 5;

// `table` holds the perception vectors s: x and y in cells, and both times 256 / |s|^2.
const int kSampleSize = 4;
