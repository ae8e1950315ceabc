/** One small invented earthquake, written in every format, and the means to read it back. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AmbiguousInput, InputError } from '../../solver/base/input-error.ts';
import { scratchFolder } from '../support/cli.ts';

const folder = scratchFolder();
let files = 0;

/** The default name says nothing of the format. */
export function saved(content: string | Uint8Array, name = `input-${files++}.txt`) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export function close(actual, expected, tolerance = 1e-9) {
  const [got, wanted] = [[actual].flat(3), [expected].flat(3)];
  assert.equal(got.length, wanted.length);
  assert.ok(
    got.every((value, i) => Math.abs(value - wanted[i]) <= tolerance),
    `${got} is not within ${tolerance} of ${wanted}`,
  );
}

export const refuses = (reading, pattern: RegExp, line?: number) =>
  assert.rejects(reading, (error: InputError) => {
    assert.ok(error instanceof InputError, error.stack);
    assert.match(error.message, pattern);
    assert.ok(error.place.file);
    if (line !== undefined) assert.equal(error.place.line, line);
    return true;
  });

export const asks = (reading, ...options: string[]) =>
  assert.rejects(reading, (error) => {
    assert.ok(error instanceof AmbiguousInput, String(error));
    assert.deepEqual(
      error.questions.map(({ option }) => option),
      options,
    );
    return true;
  });

/**
 * Two 4 km by 2 km patches on the equator at 20 E, striking north and dipping 30 degrees from a depth of 1 km.
 * The southern one slips 1.5 m at rake 90, the northern one 0.5 m at rake 180.
 */
export const SLIP = {
  fsp: `% ------- FINITE-SOURCE RUPTURE MODEL -------
% Event : Test quake
% Size : LEN = 8.0 km  WID = 2.0 km  Mw = 5.72  Mo = 4.8e+017 Nm
% Mech : STRK = 0  DIP = 30  RAKE = 110  Htop = 1.00 km
% Invs : Nx = 2  Nz = 1
% Invs : Dx = 4.00 km  Dz = 2.00 km
% VELOCITY-DENSITY STRUCTURE
% No. of layers = 2
%  DEPTH  P-VEL  S-VEL  DENS
%  0.00  4.00  2.00  2.50
%  3.00  6.00  3.00  3.00
% SOURCE MODEL PARAMETERS
% Nsbfs = 2 subfaults
% Coordinates are given for top-center of each subfault or segment: |'|
%  LAT  LON  X==EW  Y==NS  Z  SLIP  TRUP  RAKE
% ------------------------------------------
 -0.0181  20.0000  0.0  -2.0  1.0000  1.500  0.1  90.0
  0.0181  20.0000  0.0   2.0  1.0000  0.500  1.1  180.0
`,
  param: `#Total number of fault_segments= 1
#Fault_segment = 1 nx(Along-strike)= 2 Dx= 4.00km ny(downdip)= 1 Dy= 2.00km
#Boundary of Fault_segment 1
#Lon. Lat. Depth
 20.0 -0.036 1.0
 20.0 0.036 1.0
#Lat. Lon. depth slip rake strike dip t_rup t_ris t_fal mo
 -0.0181 20.00778 1.5 150.0 90.0 0.0 30.0 0.1 1.0 1.0 3.6e+24
 0.0181 20.00778 1.5 50.0 180.0 0.0 30.0 1.1 1.0 1.0 1.2e+24
`,
  'ffm-geojson': JSON.stringify(
    {
      type: 'FeatureCollection',
      features: [
        [-0.036, 0, 1.5, 90],
        [0, 0.036, 0.5, 180],
      ].map(([south, north, slip, rake]) => ({
        type: 'Feature',
        properties: { slip, rake },
        geometry: {
          type: 'Polygon',
          coordinates: [
            [
              [20, south, 1000],
              [20, north, 1000],
              [20.01558, north, 2000],
              [20.01558, south, 2000],
              [20, south, 1000],
            ],
          ],
        },
      })),
    },
    null,
    1,
  ),
  coulomb: `A test quake
with a rake in its title
#reg1=  0  #reg2=  0  #fixed=  2  sym=  1
 PR1=  .300  PR2=  .300  DEPTH=  7.5
  E1=  0.780E+06  E2=  0.780E+06
FRIC=  .600

  #  X-start  Y-start  X-fin  Y-fin  Kode  rt.lat  reverse  dip angle  top  bot
xxx xxxxxxxxxx xxxxxxxxxx xxxxxxxxxx xxxxxxxxxx xxx xxxxxxxxxx xxxxxxxxxx xxxxxxxxxx xxxxxxxxxx xxxxxxxxxx
  1  0.0  -4.0  0.0  0.0  100  .0000  1.500  30.00  1.0  2.0  south part
  1  0.0   0.0  0.0  4.0  100  .5000  .0000  30.00  1.0  2.0

  Grid Parameters
  1  --------  Start-x =  -50.0
  2  --------  Start-y =  -50.0
  3  --------  Finish-x =  50.0
  4  --------  Finish-y =  50.0
  Map info
  1  --------  min. lon =  19.55
  2  --------  max. lon =  20.45
  3  --------  zero lon =  20.0
  4  --------  min. lat =  -0.45
  5  --------  max. lat =  0.45
  6  --------  zero lat =  0.0
`,
  srf: `2.0
# two blocks, the second slipping only across its rake
PLANE 2
 20.0 -0.0181 1 1 4.0 2.0
 0 30 1.0 0.0 1.0
 20.0 0.0181 1 1 4.0 2.0
 0 30 1.0 0.0 1.0
POINTS 1
 20.00778 -0.0181 1.5 0 30 8.0e+10 0.0 0.1 3.2e+05 2.9
 90 150.0 3 0.0 0 0.0 0
 0.0 1500.0
 0.0
POINTS 1
 20.00778 0.0181 1.5 0 30 8.0e+10 0.0 0.1 3.2e+05 2.9
 90 0.0 0 50.0 2 0.0 0
 250.0 250.0
`,
  mudpy: `#No. lon lat z(km) str dip type rise(s) ss(m) ds(m) L(m) W(m) onset(s) mu(Pa)
1\t20.00778\t-0.0181\t1.5\t0\t30\t0.5\t1.0\t0.0\t1.5\t4000\t2000\t0.0\t3.0E+10
2\t20.00778\t0.0181\t1.5\t0\t30\t0.5\t1.0\t-0.5\t0.0\t4000\t2000\t1.0\t3.0E+10
`,
  flt: `# n slip north east depth length width strike dip rake
1 1.5 -4.0 0.0 1.0 4.0 2.0 0.0 30.0 90.0
2 0.5 0.0 0.0 1.0 4.0 2.0 0.0 30.0 180.0
`,
  table: `name,Latitude,Longitude,depth (m),length_km,width_km,strike,dip,rake,slip [cm]
south,-0.0181,20.0,1000,4.0,2.0,0,30,90,150.0
north,0.0181,20.0,1000,4.0,2.0,0,30,180,50.0
`,
  gocad: `GOCAD TSurf 1
HEADER {
name:Test quake
}
GOCAD_ORIGINAL_COORDINATE_SYSTEM
AXIS_UNIT "m" "m" "m"
ZPOSITIVE Elevation
END_ORIGINAL_COORDINATE_SYSTEM
TRGL_PROPERTIES slip rake
TRGL_UNITS m deg
TFACE
VRTX 10 0.0 -4000.0 -1000.0
VRTX 20 0.0 0.0 -1000.0
VRTX 30 1732.05 -4000.0 -2000.0
VRTX 40 1732.05 0.0 -2000.0
TRGL 10 20 30 1.5 90
TRGL 20 30 40 1.5 90
TFACE
ATOM 50 20
VRTX 60 0.0 4000.0 -1000.0
VRTX 70 1732.05 4000.0 -2000.0
TRGL 50 60 40 0.5 180
TRGL 40 60 70 0.5 180
END
`,
  gmsh: `$MeshFormat
4.1 0 8
$EndMeshFormat
$Nodes
2 6 1 6
0 1 0 2
1
2
20.0 -0.0362 -1.0
20.01556 -0.0362 -2.0
2 1 0 4
3
4
5
6
20.0 0.0 -1.0
20.01556 0.0 -2.0
20.0 0.0362 -1.0
20.01556 0.0362 -2.0
$EndNodes
$Elements
2 5 1 5
1 1 1 1
1 1 3
2 1 2 4
2 1 2 3
3 2 3 4
4 3 4 5
5 4 5 6
$EndElements
${[
  ['slip', 150, 50],
  ['rake', 90, 180],
]
  .map(
    ([name, south, north]) =>
      `$ElementData\n1\n"${name}"\n1\n0.0\n3\n0\n1\n4\n2 ${south}\n3 ${south}\n4 ${north}\n5 ${north}\n$EndElementData\n`,
  )
  .join('')}`,
};

/** What each format leaves unsaid. */
export const ANSWERS = {
  flt: { origin: '20,0' },
  table: { anchor: 'top-centre' },
  gocad: { crs: 'local', origin: '20,0' },
  gmsh: { crs: 'lonlat', unit: 'km', 'slip-unit': 'cm' },
};

/** Two lines, North Fault and South Fault. */
export const LINES = [
  [
    [172.5, -42.25],
    [172.75, -42.125],
    [173, -42.1],
  ],
  [
    [171.5, -43.5],
    [171.25, -43.75],
  ],
];
const NAMES = ['North Fault', 'South Fault'];

export const TRACES = {
  geojson: JSON.stringify({
    type: 'FeatureCollection',
    features: LINES.map((coordinates, i) => ({
      type: 'Feature',
      properties: { name: NAMES[i], dip: '(90,,)' },
      geometry: { type: 'LineString', coordinates },
    })),
  }),
  kml: `<?xml version="1.0"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document>
${LINES.map((line, i) => `<Placemark><name>${NAMES[i]}</name><LineString><coordinates>\n${line.map((point) => `${point},0`).join('\n')}\n</coordinates></LineString></Placemark>`).join('\n')}
</Document></kml>
`,
  gmt: `# two faults\n${LINES.map((line, i) => `> -W1p -L"${NAMES[i]}"\n${line.map((point) => point.join(' ')).join('\n')}\n`).join('')}`,
};

const utf16 = (text: string) => Buffer.from(text, 'utf16le');

/** A text as editors on other systems save it. */
export const SAVED_AS = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'bare CR': (text) => text.replaceAll('\n', '\r'),
  'no last line end': (text) => text.trimEnd(),
  'blank rows': (text) => text.replaceAll('\n', '\n \n'),
  'byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'UTF-16 unmarked': utf16,
  'UTF-16 big-endian': (text) => utf16(`\ufeff${text}`).swap16(),
  'DOS end mark': (text) => `${text}\x1a`,
};
