// The layout of the shared memory, which docs/kernels.md draws. Both the host and the kernels compile this file.
// Addresses and sizes count 4-byte words, so that they stay positive in JavaScript up to 4 GiB. A double takes two.
//
// Each offset is the one before it plus that one's size. They must be constants to AssemblyScript, which rules out a
// helper function, so `(n + 15) & ~15` is written out where a block must start on a cache line.

// ---- Arrays ----

// A brick stores 8 × 8 × 8 cells (8 × 8 × 1 in 2-D) as [z][component][y][slot], without ghosts. A row holds
// x = 1 3 5 7 0 2 4 6, so each colour of the red-black ordering fills one SIMD vector.
// Component i of a cell lives on its lower face along axis i.
export const BRICK_ROW = 8;
export const BRICK_COMPONENT = 8 * BRICK_ROW;
export const BRICK_PLANE = 3 * BRICK_COMPONENT;
export const BRICK_WORDS = 8 * BRICK_PLANE;

// A tile is a brick with one layer of ghosts, gathered into a thread's scratch as [array][z][y][slot].
// A row holds x = -1 1 3 5 7 0 2 4 6 8. Coefficients are laid out as tiles too.
export const TILE_ROW = 10;
export const TILE_PLANE = 10 * TILE_ROW;
export const TILE_ARRAY = 10 * TILE_PLANE;

// Coefficient arrays: N(i, j) multiplies strain jj in stress ii, and E(i, j) is the shear modulus of flux ij.
// 0 N00, 1 N01, 2 N02, 3 N22, 4 E01, 5 E02, 6 E12 serve when x and y are alike. Otherwise the brick is "general",
// and has 7 N11, 8 N12, 9 E10, 10 E20, 11 E21 as well.
export const SYMMETRIC_ARRAYS = 7;
export const GENERAL_ARRAYS = 12;
/** An array that is bilinear on each of its ten planes is stored as four terms a plane. */
export const PACKED_WORDS = 10 * 4;
/** While an array is built, a draft holds the 9 × 9 × 9 values that the stencil reads: cells from -1, or edges from 0. */
export const DRAFT_WORDS = 9 * 9 * 9;

// A column holds five stiffnesses for each of cells -1 to 8. With M = λ + 2 μ and <> the mean over the cell:
export const C11 = 0; // <M − λ²/M> + <λ/M>² / <1/M>
export const C13 = 1; // <λ/M> / <1/M>
export const C33 = 2; // 1 / <1/M>
export const C66 = 3; // <μ>
export const C44 = 4; // 1 / <1/μ>, between the centres of the cell and the one above it
export const STIFFNESSES = 5;
export const COLUMN_WORDS = (10 * STIFFNESSES + 3) & ~3;

// A set of fluxes is seven arrays laid out as bricks. For component i, with j = i + 1 and k = i + 2 (mod 3):
export const RESIDUAL = 0;
export const NORMAL_FLUX = RESIDUAL + 1;
export const SHEAR_FLUX = NORMAL_FLUX + 1; // through the lower j side, upper j, lower k, upper k
export const DIAGONAL = SHEAR_FLUX + 4;
const FLUX_WORDS = (DIAGONAL + 1) * BRICK_WORDS;

// A lattice holds a value for sites -2 to 9 of each axis, x fastest.
export const LATTICE_WORDS = 12 * 12 * 12;
export const LATTICE_ORIGIN = 2 * (1 + 12 + 12 * 12);

// The lattices of a brick's potentials, which `jumps/potential.ts` defines. Number 3 i + j is component i along axis j
// on the brick's sites, and COARSE_POTENTIALS + 3 i + j the same on its parent's. Transfers go one axis at a time, so
// they need four more for each component, on sites of which only x, or x and y, are the parent's.
export const COARSE_POTENTIALS = 9;
export const MIXED_POTENTIALS = COARSE_POTENTIALS + 9;
export const ALL_POTENTIALS = MIXED_POTENTIALS + 3 * 4;

/** A brick's halo is in regions: 0 to 5 are its faces, and 6 to 11 the six edges that the stencil reads. */
export const REGIONS = 12;

// ---- A brick's record. Its address is the brick's name. ----

// Its place in the mesh.
export const LEVEL = 0;
export const POSITION = LEVEL + 1; // in bricks
export const PARENT = POSITION + 3;
export const TO_WALL = PARENT + 1; // cells to the upper wall, at most 16
export const FIRST = TO_WALL + 3; // the first unknown face of component i along axis i
export const END = FIRST + 3; // one past the last
// The addresses of its arrays. A ROOM is the size of the block before it, which is used again while it is large enough.
export const SOLUTION = END + 3;
export const RHS = SOLUTION + 1; // the load plus the correction from finer bricks; 0 if none is near
export const SPILL = RHS + 1; // the part of that correction that belongs to neighbours; 0 for a leaf
export const HISTORY = SPILL + 1; // past iterates, while the cycle is accelerated
export const COEFFICIENTS = HISTORY + 1;
const COEFFICIENT_ROOM = COEFFICIENTS + 1;
export const PACKED = COEFFICIENT_ROOM + 1; // whether the coefficients are stored as bilinear terms
export const GENERAL = PACKED + 1; // whether it has all the arrays of coefficients
export const LOAD = GENERAL + 1; // forces, boundary values and jumps; ZEROS if it has never had any
export const JUMPS = LOAD + 1; // 0 if no dislocation has ever been near
export const POLYGONS = JUMPS + 1; // a list of the dislocations that are near
const POLYGON_ROOM = POLYGONS + 1;
export const POLYGON_COUNT = POLYGON_ROOM + 1;
export const AXIS_TABLES = POLYGON_COUNT + 1;
export const CHILD = AXIS_TABLES + 3;
export const NEIGHBOUR = CHILD + 8; // at (dx + 1) + 3 (dy + 1) + 9 (dz + 1)
export const GHOST = NEIGHBOUR + 27; // for each region that has no neighbour
// What has been measured, for each octant.
export const CURVATURE = GHOST + REGIONS; // the largest; negative until measured
export const MEAN_CURVATURE = CURVATURE + 8;
export const PEAK_CELL = MEAN_CURVATURE + 8; // where the largest is: x + 8 y + 64 z, in the brick's cells
export const RESULT = PEAK_CELL + 8; // 8 floats that a task hands back
export const DISTANCES = RESULT + 8; // 8 floats for each target, from the octants to it; the record ends with these

// A neighbour that does not exist on this level, one beyond a wall, and the brick's own entry among its neighbours.
export const MISSING = 0;
export const OUTSIDE = -1;
export const SELF = 1 + 3 + 9;

// What JUMPS points to: terms for the restricted solution [component][z][y][x], then for the flux through each side.
export const SIDE_JUMPS = 3 * 4 * 4 * 4;
export const SIDE_WORDS = 4 * 5;
export const JUMP_WORDS = SIDE_JUMPS + 6 * 3 * SIDE_WORDS;

// ---- An axis table, which bricks share if they lie alike between the walls ----

// It starts with transfer weights, once for cell centres and once for nodes. A tap is a first index and four weights.
export const TAP = 1 + 4;
export const REFINE_TAPS = 0; // into a window of coarse cells -2 to 5
export const REFINE_LANES = (REFINE_TAPS + 10 * TAP + 3) & ~3; // for x: [shift 5][odd, even][lane], then x = -1 and 8
export const COARSEN_TAPS = REFINE_LANES + (5 * 2 + 2) * 4;
export const COARSEN_LANES = COARSEN_TAPS + 4 * TAP; // the same for x: [slot][lane]
export const WEIGHT_WORDS = COARSEN_LANES + 8 * 4;

/** How far beyond a brick, in its cells, a dislocation matters: the reach of the parent's interpolation. */
export const REACH = 4;

// It goes on with how the axis is cut into strips near a dislocation, in the brick's cells. There are four sets of
// 12 sites: fine centres, fine nodes, coarse centres, coarse nodes. Site n is index n - 2.
const MOST_STRIPS = 2 * (8 + 2 * REACH) + 2;
export const TILING = 2 * WEIGHT_WORDS; // doubles: where the strips that tile the axis start, and their width
export const TILING_COUNT = TILING + 2 * 2;
export const THIN_COUNT = TILING_COUNT + 1; // strips of no width, numbered after the others
export const THIN_STRIPS = THIN_COUNT + 1; // doubles: the low and the high end of each
export const STRIP_SITES = THIN_STRIPS + 2 * 2 * MOST_STRIPS; // [strip][set]: bytes into a lattice, 1 / the site's width
export const SITES = STRIP_SITES + 4 * 2 * MOST_STRIPS; // [set], doubles: start, 1 / spacing, 12 × (low, high, 1 / width)
export const SITE_WORDS = 2 * (2 + 12 * 3);
export const AXIS_WORDS = SITES + 4 * SITE_WORDS;

// ---- A polygon, as doubles, in cells of the coarsest grid ----

export const BOUNDS = 0; // the lowest x, y, z, then the highest
export const PLANE = BOUNDS + 2 * 6; // the unit normal, and its product with any point of the plane
export const JUMP = PLANE + 2 * 4; // scaled like the unknowns
export const VERTEX_COUNT = JUMP + 2 * 3; // an integer
export const VERTICES = VERTEX_COUNT + 2;
export const MAX_VERTICES = 16;

// ---- The header, at a fixed address. The words below it are AssemblyScript's. ----

export const GRID_LOWER = 256; // doubles
export const GRID_SIZE = GRID_LOWER + 2 * 3; // doubles
export const GRID_CELLS = GRID_SIZE + 2 * 3;
export const ASPECT = GRID_CELLS + 3; // floats
export const DIMENSION = ASPECT + 3;
export const ALWAYS_GENERAL = DIMENSION + 1;
export const CLAMPED = ALWAYS_GENERAL + 1; // bit 3 * wall + component: a tangential displacement is prescribed
export const FREE_SURFACE = CLAMPED + 1;
export const CROSSING = FREE_SURFACE + 1; // whether jumps are the paper's
export const ROOTS = CROSSING + 1; // the coarsest bricks, x fastest
export const ROOT_COUNTS = ROOTS + 1;
export const ALL_POLYGONS = ROOT_COUNTS + 3; // a list, followed by the polygons themselves
export const ALL_POLYGON_ROOM = ALL_POLYGONS + 1;
export const ALL_POLYGON_COUNT = ALL_POLYGON_ROOM + 1;
export const PAGES = ALL_POLYGON_COUNT + 1;
export const TOP = (PAGES + 1 + 15) & ~15; // the first free word. Threads write it, so it has a cache line to itself

// Copy lists. A region's is its direction, its length, then pairs: the offset in a tile, and that in a brick.
export const REGION_LISTS = TOP + 16;
export const REGION_WORDS = 2 + 2 * 3 * 64;
export const SPILL_STARTS = REGION_LISTS + REGIONS * REGION_WORDS; // by direction, and then the end
export const SPILL_LIST = SPILL_STARTS + 27 + 1; // pairs: the offset in the correction, and that in the neighbour
/** Each component spills through five faces and four edges. */
const SPILL_PAIRS = 3 * (5 * 64 + 4 * 8);
export const ZEROS = (SPILL_LIST + 2 * SPILL_PAIRS + 15) & ~15; // a brick of them
export const HEADER_WORDS = ZEROS + BRICK_WORDS;

// ---- A thread's scratch ----

// For the V-cycle. A tile starts one word before a cache line, which aligns the odd half of its first row.
export const TILE = 15;
export const EXPANDED = (TILE + 3 * TILE_ARRAY) | 15; // packed coefficients, as tiles
export const COARSE_FLUX = (EXPANDED + GENERAL_ARRAYS * TILE_ARRAY + 15) & ~15;
export const FINE_FLUX = COARSE_FLUX + FLUX_WORDS;
export const CORRECTION = FINE_FLUX + FLUX_WORDS; // a tile with x in natural order
export const WINDOW = (CORRECTION + 3 * TILE_ARRAY + 15) & ~15; // the parent's 8³ values around a brick
export const STAGE = WINDOW + 8 * 8 * 8; // for any kernel, until it calls another
export const SIDE = STAGE + GENERAL_ARRAYS * PACKED_WORDS;

// For cutting polygons.
export const POLYGON_WORDS = 2 * 3 * 3 * MAX_VERTICES; // with room for the vertices that cuts add
export const POLYGON_BUFFERS = (SIDE + SIDE_WORDS + 15) & ~15;
export const SHAPE = POLYGON_BUFFERS + 12 * POLYGON_WORDS; // doubles: an area vector and a centroid
export const CUT_TABLES = SHAPE + 2 * 6; // the axis tables of the brick
export const CUT_STRIPS = CUT_TABLES + 3; // the strip along each axis that holds the piece being cut
export const CUT_JUMP = CUT_STRIPS + 3;
export const CUT_OUT = CUT_JUMP + 3; // the address of the potentials, how many are wanted, and whether any is not zero
export const CUT_WANTED = CUT_OUT + 1;
export const CUT_FOUND = CUT_WANTED + 1;
export const BOX = CUT_FOUND + 1; // doubles: the lowest x, y, z, then the highest
export const SITE_BOX = BOX + 2 * 6;
export const POINT = SITE_BOX + 2 * 6; // doubles
export const SHADOW_BOX = POINT + 2 * 3; // doubles
export const SHADOW_PLANES = SHADOW_BOX + 2 * 6; // doubles, four for each side of a polygon and for its own plane

// For sampling. A line is the stencil's four sites along one axis, for centres or for nodes.
export const LINE_WEIGHTS = 0;
export const LINE_SLOPES = LINE_WEIGHTS + 4;
export const LINE_CORNERS = LINE_SLOPES + 4; // each site's part of the index of a corner
export const LINE_OFFSETS = LINE_CORNERS + 4; // and of the offset in that brick
export const LINE_SITES = LINE_OFFSETS + 4; // and of the offset in a lattice
export const LINE_FIRST = LINE_SITES + 4;
export const LINE_COUNT = LINE_FIRST + 1;
export const LINE_WORDS = (LINE_COUNT + 1 + 3) & ~3;
export const STENCIL_POINT = (SHADOW_PLANES + 2 * 4 * 2 * MAX_VERTICES + 15) & ~15; // doubles, in the brick's cells
export const STENCIL_CORNERS = STENCIL_POINT + 8; // the solutions of the bricks at the stencil's corners
export const STENCIL_LINES = STENCIL_CORNERS + 8; // [axis][centres, nodes]
export const VALUES = STENCIL_LINES + 6 * LINE_WORDS; // 4³ of them, twice
export const PLANE_SUMS = VALUES + 2 * 64;

// For setting moduli and loads.
export const TERMS = (PLANE_SUMS + 3 * 3 * 4 + 15) & ~15; // a tile
export const CELL_MODULI = (TERMS + 3 * TILE_ARRAY + 15) & ~15; // columns, [y 10][x 10], from -1
export const DRAFT = CELL_MODULI + 10 * 10 * COLUMN_WORDS;
/** Nine drafts of the stiffness across lateral contrasts, NaN where there is none. The fluxes are not in use meanwhile. @alias */
export const AVERAGED = FINE_FLUX;
export const LATTICES = (DRAFT + GENERAL_ARRAYS * DRAFT_WORDS + 15) & ~15; // the potentials, then two to work in

// The potentials of the bricks that were sampled last.
export const CACHED = 64;
export const CACHED_BRICKS = LATTICES + (ALL_POTENTIALS + 2) * LATTICE_WORDS; // and then the slot to be replaced next
export const CACHED_LATTICES = (CACHED_BRICKS + CACHED + 1 + 15) & ~15;
export const SCRATCH_WORDS = CACHED_LATTICES + CACHED * COARSE_POTENTIALS * LATTICE_WORDS;
