/** Writes the bundled example's medium: an invented crust of four layers, with a bowl of sediment east of the fault. */
import { writeFileSync } from 'node:fs';

type Row = readonly [depthKm: number, vpKmS: number, vsKmS: number, densityGCm3: number];

const CRUST: Row[] = [
  [0, 4.6, 2.65, 2.45],
  [0.75, 4.6, 2.65, 2.45],
  [1.5, 4.6, 2.65, 2.45],
  [2.25, 5.6, 3.25, 2.65],
  [3, 5.6, 3.25, 2.65],
  [4, 5.6, 3.25, 2.65],
  [5, 5.6, 3.25, 2.65],
  [6, 6.3, 3.65, 2.8],
  [29, 6.3, 3.65, 2.8],
  [32, 7.8, 4.45, 3.25],
];
const SEDIMENT = [2.9, 1.5, 2.15];
const BASIN = { lon: -116.3, lat: 34.5, halfLonDeg: 0.22, halfLatDeg: 0.2, depthKm: 5 };

const lines = [
  '# A simplified crust with an invented basin, for the Slipfield example. It is no model of the real Mojave Desert.',
  'lon,lat,depth_km,vp_km_s,vs_km_s,density_g_cm3',
];
for (let lat = 34; lat < 34.81; lat += 0.04) {
  for (let lon = -116.88; lon < -115.99; lon += 0.04) {
    const radius = Math.hypot((lon - BASIN.lon) / BASIN.halfLonDeg, (lat - BASIN.lat) / BASIN.halfLatDeg);
    const floorKm = BASIN.depthKm * (1 - radius ** 2);
    for (const [depthKm, ...rock] of CRUST) {
      // Sediment gives way to rock over the 3 km above the basin's floor.
      const share = Math.min(1, Math.max(0, (floorKm - depthKm) / 3));
      const mixed = rock.map((value, i) => (value + share * (SEDIMENT[i] - value)).toFixed(2));
      lines.push([lon.toFixed(2), lat.toFixed(2), depthKm, ...mixed].join(','));
    }
  }
}
writeFileSync('resources/examples/simplified-crust-and-basin.csv', `${lines.join('\n')}\n`);
