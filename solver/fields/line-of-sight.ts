/** 4π los / λ in [−π, π): one fringe for each half wavelength of motion toward the satellite. */
export function wrappedPhaseRad(losM: number, wavelengthM: number): number {
  const cycles = (2 * losM) / wavelengthM;
  return 2 * Math.PI * (cycles - Math.round(cycles));
}
