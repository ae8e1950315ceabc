// The layout of the shared memory. Both the host and the kernels compile this file.
// Addresses and sizes count 4-byte words, so that they stay positive in JavaScript up to 4 GiB.

// A brick stores 8 × 8 × 8 cells (8 × 8 × 1 in 2-D) as [z][component][y][slot], without ghosts. A row holds
// x = 1 3 5 7 0 2 4 6, so each colour of the red-black ordering fills one SIMD vector.
// Component i of a cell lives on its lower face along axis i.
export const BRICK_ROW = 8;
export const BRICK_COMPONENT = 64;
export const BRICK_PLANE = 192;
export const BRICK_WORDS = 1536;

// A tile is a brick with one layer of ghosts, gathered into a thread's scratch as [array][z][y][slot].
// A row holds x = -1 1 3 5 7 0 2 4 6 8. Coefficients are laid out as tiles too.
export const TILE_ROW = 10;
export const TILE_PLANE = 100;
export const TILE_ARRAY = 1000;

// Coefficient arrays: N(i, j) multiplies strain jj in stress ii, and E(i, j) is the shear modulus of flux ij.
// 0 N00, 1 N01, 2 N02, 3 N22, 4 E01, 5 E02, 6 E12 serve when x and y are alike. Otherwise the problem is "general",
// and has 7 N11, 8 N12, 9 E10, 10 E20, 11 E21 as well.
export const SYMMETRIC_ARRAYS = 7;
export const GENERAL_ARRAYS = 12;

// A brick's record. Its address is the brick's name.
export const LEVEL = 0;
export const POSITION = 1; // 3, in bricks
export const PARENT = 4;
export const SOLUTION = 5;
export const LOAD = 6; // forces, boundary values and jumps
export const RHS = 7; // the load plus the correction from finer bricks; 0 if none is near
export const SPILL = 8; // the part of that correction that belongs to neighbours; 0 for a leaf
export const COEFFICIENTS = 9;
export const PACKED = 10; // whether each plane of coefficients is stored as four bilinear terms
export const JUMPS = 11; // 0 away from dislocations
export const POLYGONS = 12;
export const POLYGON_COUNT = 13;
export const TO_WALL = 14; // 3: cells to the upper wall, at most 16
export const FIRST = 17; // 3: the first unknown face of component i along axis i
export const END = 20; // 3: one past the last
export const WEIGHTS = 23; // 3: transfer weights along each axis
export const CHILD = 26; // 8
export const NEIGHBOUR = 34; // 27, at (dx + 1) + 3 (dy + 1) + 9 (dz + 1)
export const GHOST = 61; // 12, one for each region of the halo
export const HISTORY = 73;
export const CURVATURE = 74; // 8 floats, one an octant; negative until measured
export const RESULT = 82; // 8 floats that a task hands back
export const RECORD_WORDS = 90;

export const MISSING = 0;
export const OUTSIDE = -1;
export const SELF = 13;

// What JUMPS points to: terms for the restricted solution [component][z][y][x], then for the flux through each side.
export const SIDE_JUMPS = 192;
export const SIDE_WORDS = 20;
export const JUMP_WORDS = 552;

// What WEIGHTS points to, once for cell centres and once for nodes. A tap is a first index and four weights.
export const TAP = 5;
export const REFINE_TAPS = 0; // 10 taps, into a window of coarse cells -2 to 5
export const REFINE_LANES = 52; // the same for x: [shift 5][odd, even][lane], then vectors for x = -1 and 8
export const COARSEN_TAPS = 100; // 4 taps
export const COARSEN_LANES = 120; // the same for x: [slot][lane]
export const WEIGHT_WORDS = 152;

// The header.
export const DIMENSION = 256;
export const GENERAL = 257;
export const CLAMPED = 258; // bit 3 * wall + component: a tangential displacement is prescribed
export const TOP = 259; // the first free word
export const PAGES = 260;
export const ROOTS = 261; // the coarsest bricks, x fastest
export const ROOT_COUNTS = 262; // 3

// Copy lists. Regions 0 to 5 are the faces of the halo, and 6 to 11 the six edges that the stencil reads.
export const REGIONS = 12;
export const REGION_LISTS = 512;
export const REGION_WORDS = 400; // direction, length, then pairs: tile offset, brick offset
export const SPILL_STARTS = 5400; // 28, by direction
export const SPILL_LIST = 5440; // pairs: offset in the correction, offset in the neighbour
export const ZEROS = 8192; // a brick of them

// A thread's scratch.
export const TILE = 15; // puts the odd half of the first row on a 16-byte boundary
export const EXPANDED = 3023;
export const COARSE_FLUX = 15040;
export const FINE_FLUX = 25792;
export const CORRECTION = 36544; // a tile with x in natural order
export const WINDOW = 39552;
export const STAGE = 40064;
export const SIDE = 40704;
export const DRAFT = 40751; // coefficients being built
export const SCRATCH_WORDS = 53248;

// A set of fluxes is seven arrays laid out as bricks. For component i, with j = i + 1 and k = i + 2 (mod 3):
export const RESIDUAL = 0;
export const NORMAL_FLUX = 1;
export const SHEAR_FLUX = 2; // through the lower j side, upper j, lower k, upper k
export const DIAGONAL = 6;
