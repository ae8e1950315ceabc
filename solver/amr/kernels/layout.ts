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
// 0 N00, 1 N01, 2 N02, 3 N22, 4 E01, 5 E02, 6 E12 serve when x and y are alike. Otherwise the brick is "general",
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
export const AXIS_TABLES = 23; // 3
export const CHILD = 26; // 8
export const NEIGHBOUR = 34; // 27, at (dx + 1) + 3 (dy + 1) + 9 (dz + 1)
export const GHOST = 61; // 12, one for each region of the halo
export const HISTORY = 73;
export const CURVATURE = 74; // 8 floats, the largest in each octant; negative until measured
export const MEAN_CURVATURE = 82; // 8 floats
export const PEAK_CELL = 90; // 8, where in each octant the largest is: x + 8 y + 64 z, in the brick's cells
export const RESULT = 98; // 8 floats that a task hands back
export const GENERAL = 106; // whether it has all the arrays of coefficients
export const DISTANCES = 107; // 8 floats for each target, from the octants to it; the record ends with these

export const MISSING = 0;
export const OUTSIDE = -1;
export const SELF = 13;

// What JUMPS points to: terms for the restricted solution [component][z][y][x], then for the flux through each side.
export const SIDE_JUMPS = 192;
export const SIDE_WORDS = 20;
export const JUMP_WORDS = 552;

// An axis table starts with transfer weights, once for cell centres and once for nodes.
// A tap is a first index and four weights.
export const TAP = 5;
export const REFINE_TAPS = 0; // 10 taps, into a window of coarse cells -2 to 5
export const REFINE_LANES = 52; // the same for x: [shift 5][odd, even][lane], then vectors for x = -1 and 8
export const COARSEN_TAPS = 100; // 4 taps
export const COARSEN_LANES = 120; // the same for x: [slot][lane]
export const WEIGHT_WORDS = 152;

// It goes on with how the axis is cut into strips near a dislocation, in the brick's cells. There are four sets of
// 12 sites: fine centres, fine nodes, coarse centres, coarse nodes. Site n is index n - 2.
export const TILING = 304; // doubles: where the strips that tile the axis start, and their width
export const TILING_COUNT = 308;
export const THIN_COUNT = 309; // strips of no width, numbered after the others
export const THIN_STRIPS = 310; // 34 pairs of doubles: low, high
export const STRIP_SITES = 448; // [strip 34][set]: the site's offset in a lattice in bytes, then 1 / its width or 0
export const SITES = 720; // [set]: doubles: the nominal start, 1 / spacing, then 12 times low, high, 1 / width
export const SITE_WORDS = 76;
export const AXIS_WORDS = 1024;

/** How far beyond a brick, in its cells, a dislocation matters: the reach of the parent's interpolation. */
export const REACH = 4;

// A lattice holds a value for sites -2 to 9 of each axis, x fastest.
export const LATTICE_WORDS = 1728;
export const LATTICE_ORIGIN = 314;

// A polygon, as doubles, in cells of the coarsest grid.
export const BOUNDS = 0; // the lowest x, y, z, then the highest
export const PLANE = 12; // the unit normal, and its product with any point of the plane
export const JUMP = 20; // scaled like the unknowns
export const VERTEX_COUNT = 26; // an integer
export const VERTICES = 28;
export const MAX_VERTICES = 16;

// The header.
export const DIMENSION = 256;
export const ALWAYS_GENERAL = 257;
export const CLAMPED = 258; // bit 3 * wall + component: a tangential displacement is prescribed
export const TOP = 259; // the first free word
export const PAGES = 260;
export const ROOTS = 261; // the coarsest bricks, x fastest
export const ROOT_COUNTS = 262; // 3
export const CROSSING = 265; // whether jumps are the paper's
export const ALL_POLYGONS = 266; // a list, then its length
export const GRID_LOWER = 268; // 3 doubles
export const GRID_SIZE = 274; // 3 doubles
export const GRID_CELLS = 280; // 3
export const ASPECT = 283; // 3 floats
export const FREE_SURFACE = 286;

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
export const POLYGON_BUFFERS = 40752; // 12
export const POLYGON_WORDS = 288;
export const SHAPE = 44208; // doubles: an area vector and a centroid
export const CUTTING = 44224; // the axis tables, the strips and the jump of the piece being cut
export const BOX = 44240; // doubles: the lowest x, y, z, then the highest
export const SITE_BOX = 44252;
export const POINT = 44264; // 3 doubles
export const SHADOW = 44272; // doubles: a box, then planes
export const STENCIL = 44544;
export const VALUES = 44800; // 64, then 64 more
export const PLANE_SUMS = 44928; // 36
export const TERMS = 44976; // a tile
export const CELL_MODULI = 47984; // columns, [y 10][x 10], from -1
// Stiffnesses averaged across lateral contrasts, as a draft for each orthotropic one; NaN where there is no contrast.
export const AVERAGED = FINE_FLUX; // free until the brick has its coefficients
/** A draft holds the 9 × 9 × 9 values that the stencil reads: cells from -1, or edges from 0. */
export const DRAFT_WORDS = 729;
export const DRAFT = 53248; // coefficients being built
export const LATTICES = 62000; // 32
export const KEPT_BRICKS = 117296; // the bricks whose potentials are kept for sampling, and the next to go
export const KEPT = 64;
export const KEPT_LATTICES = 117376; // 9 each
export const SCRATCH_WORDS = 1112704;

// A column holds five stiffnesses for each of cells -1 to 8. With M = λ + 2 μ and <> the mean over the cell:
export const C11 = 0; // <M − λ²/M> + <λ/M>² / <1/M>
export const C13 = 1; // <λ/M> / <1/M>
export const C33 = 2; // 1 / <1/M>
export const C66 = 3; // <μ>
export const C44 = 4; // 1 / <1/μ>, between the centres of the cell and the one above it
export const STIFFNESSES = 5;
export const COLUMN_WORDS = 52;

// In STENCIL: the point in its brick's cells, the bricks at the stencil's corners, and six lines of four sites.
export const STENCIL_POINT = 0;
export const STENCIL_CORNERS = 8;
export const STENCIL_LINES = 16; // [axis][centres, nodes]
export const LINE_WORDS = 24;
export const LINE_WEIGHTS = 0;
export const LINE_SLOPES = 4;
export const LINE_CORNERS = 8; // each site's part of the index of a corner
export const LINE_OFFSETS = 12; // and of the offset in that brick
export const LINE_SITES = 16; // and of the offset in a lattice
export const LINE_FIRST = 20;
export const LINE_COUNT = 21;

// A set of fluxes is seven arrays laid out as bricks. For component i, with j = i + 1 and k = i + 2 (mod 3):
export const RESIDUAL = 0;
export const NORMAL_FLUX = 1;
export const SHEAR_FLUX = 2; // through the lower j side, upper j, lower k, upper k
export const DIAGONAL = 6;
