/** A fault plane and the direction in which its hanging wall would slip, after Aki and Richards. */
export interface Orientation {
  strikeDeg: number;
  dipDeg: number;
  rakeDeg: number;
}

/** A principal stress, tension positive: `stressMPa` at the surface, changing by `gradientMPaPerKm` with depth. */
export interface PrincipalStress {
  azimuthDeg: number;
  /** Below the horizontal. */
  plungeDeg: number;
  stressMPa: number;
  gradientMPaPerKm?: number;
}

export interface RegionalStress {
  /** One to three, at right angles to each other. The stress along an axis that is left out is zero. */
  axes: PrincipalStress[];
  /** The faults among which the best oriented is chosen; `any` if absent. */
  planes?: 'any' | 'strike-slip' | 'thrust' | 'normal';
}
