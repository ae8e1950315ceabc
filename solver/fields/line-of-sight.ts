const LIGHT_M_PER_S = 299_792_458;

/** From each radar's centre frequency. */
export const satelliteWavelengthsM: Readonly<Record<string, number>> = {
  'sentinel-1': LIGHT_M_PER_S / 5.405e9,
  'alos-2': LIGHT_M_PER_S / 1.2365e9,
  nisar: LIGHT_M_PER_S / 1.2575e9,
};

/** 4π los / λ in [−π, π): one fringe for each half wavelength of motion toward the satellite. */
export function wrappedPhaseRad(losM: number, wavelengthM: number): number {
  const cycles = (2 * losM) / wavelengthM;
  return 2 * Math.PI * (cycles - Math.round(cycles));
}
