/** What a user is shown of one source. All of it is plain data that can cross processes. */
import type { PrincipalStress } from '../base/field-settings.ts';
import type { Vec3 } from '../base/vector.ts';
import type { Position } from '../earth/slip-model.ts';

export interface PatchOutline {
  /** Each is a place and a depth in km. Longitudes are within 180 degrees of the origin. */
  corners: Position[];
  /** The same as east, north and depth in the local frame. */
  cornersKm: Vec3[];
  /** From true north, or from the north axis of a model in local kilometres. */
  strikeDeg: number;
  dipDeg: number;
  rakeDeg: number;
  slipM: number;
  openingM: number;
}

export interface SourceSize {
  potencyM3: number;
  /** From the medium's own rigidity at each patch. Mw is absent where nothing slips. */
  momentNm: number;
  mw?: number;
  /** The moment over the potency. */
  rigidityGPa?: number;
}

export interface SourceOverview<Text = string> extends SourceSize {
  /** Its place in the study's sources. Disabled sources have no overview. */
  index: number;
  name: string;
  format: string;
  patches: PatchOutline[];
  maxSlipM: number;
  /** The magnitude that the file states. */
  statedMw?: number;
  hasOwnMedium: boolean;
  /** The regional stress that a Coulomb file states. */
  regionalAxes?: PrincipalStress[];
  warnings: Text[];
}
