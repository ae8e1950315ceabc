/** How well a model fits observations. */
import type { Enu, GnssOffset, LineOfSightOffset, Observations } from '../earth/observations.ts';

/** Over every measured component of the rows in use. A figure that has no meaning for the data is absent. */
export interface Misfit {
  rows: number;
  values: number;
  /** Of the residual, observed less modelled. */
  rmsM?: number;
  meanResidualM?: number;
  /** 1 − Σ residual² / Σ observed²: 1 is a perfect fit, and 0 is no better than no earthquake. */
  varianceReduction?: number;
  /** Pearson's, between observed and modelled values. */
  correlation?: number;
  /** The mean of (residual / σ)² over the values that have an uncertainty. */
  chiSquaredPerValue?: number;
}

export interface ErrorEllipse {
  semiMajorM: number;
  semiMinorM: number;
  /** Of the major axis, clockwise from north, from 0 to 180. */
  azimuthDeg: number;
}

export interface GnssResidual extends GnssOffset {
  modelledM: Enu;
  residualM: Enu;
  /** At 95% confidence. */
  ellipse?: ErrorEllipse;
}

export interface LineOfSightResidual extends LineOfSightOffset {
  modelledM: number;
  residualM: number;
}

export type Comparison =
  { kind: 'gnss'; rows: GnssResidual[]; misfit: Misfit } | { kind: 'los'; rows: LineOfSightResidual[]; misfit: Misfit };

interface Pair {
  observed: number;
  modelled: number;
  sigma: number;
}

/** `modelledM` holds the true east, north and up displacement at each row in turn. */
export function compareWithModel(observations: Observations, modelledM: ArrayLike<number>): Comparison {
  const at = (index: number): Enu => [modelledM[3 * index], modelledM[3 * index + 1], modelledM[3 * index + 2]];
  if (observations.kind === 'los') {
    const rows = observations.rows.map((row, index) => {
      const modelled = at(index).reduce((sum, value, axis) => sum + value * row.look[axis], 0);
      return { ...row, modelledM: modelled, residualM: row.losM - modelled };
    });
    const pairs = (row: LineOfSightResidual): Pair[] => [
      { observed: row.losM, modelled: row.modelledM, sigma: row.sigmaM },
    ];
    return { kind: 'los', rows, misfit: misfitOf(rows.filter(({ used }) => used).map(pairs)) };
  }
  const rows = observations.rows.map((row, index): GnssResidual => {
    const modelled = at(index);
    const [east, north, up] = row.offsetM.map((observed, axis) => observed - modelled[axis]);
    const ellipse = errorEllipse(row.sigmaM[0], row.sigmaM[1], row.correlation);
    return { ...row, modelledM: modelled, residualM: [east, north, up], ellipse };
  });
  const pairs = (row: GnssResidual): Pair[] =>
    row.offsetM.map((observed, axis) => ({ observed, modelled: row.modelledM[axis], sigma: row.sigmaM[axis] }));
  return { kind: 'gnss', rows, misfit: misfitOf(rows.filter(({ used }) => used).map(pairs)) };
}

function misfitOf(pairsByRow: Pair[][]): Misfit {
  const known = ({ observed, modelled }: Pair): boolean => Number.isFinite(observed + modelled);
  const pairs = pairsByRow.flat().filter(known);
  const mean = (term: (pair: Pair) => number, over = pairs): number =>
    over.reduce((sum, pair) => sum + term(pair), 0) / over.length;
  const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

  const meanObserved = mean(({ observed }) => observed);
  const meanModelled = mean(({ modelled }) => modelled);
  const meanSquare = mean(({ observed, modelled }) => (observed - modelled) ** 2);
  const covariance = mean(({ observed, modelled }) => (observed - meanObserved) * (modelled - meanModelled));
  const variances =
    mean(({ observed }) => (observed - meanObserved) ** 2) * mean(({ modelled }) => (modelled - meanModelled) ** 2);
  return {
    rows: pairsByRow.filter((row) => row.some(known)).length,
    values: pairs.length,
    rmsM: finite(Math.sqrt(meanSquare)),
    meanResidualM: finite(meanObserved - meanModelled),
    varianceReduction: finite(1 - meanSquare / mean(({ observed }) => observed ** 2)),
    correlation: finite(covariance / Math.sqrt(variances)),
    chiSquaredPerValue: finite(
      mean(
        ({ observed, modelled, sigma }) => ((observed - modelled) / sigma) ** 2,
        pairs.filter(({ sigma }) => sigma > 0),
      ),
    ),
  };
}

/** The ellipse that holds the share `confidence` of a bivariate normal error, if the numbers describe one. */
export function errorEllipse(
  sigmaEastM: number,
  sigmaNorthM: number,
  correlation: number,
  confidence = 0.95,
): ErrorEllipse | undefined {
  if (!(sigmaEastM > 0 && sigmaNorthM > 0 && Math.abs(correlation) <= 1)) return undefined;
  const covariance = correlation * sigmaEastM * sigmaNorthM;
  const halfSum = (sigmaNorthM ** 2 + sigmaEastM ** 2) / 2;
  const halfDifference = (sigmaNorthM ** 2 - sigmaEastM ** 2) / 2;
  const radius = Math.hypot(halfDifference, covariance);
  // The quantile of χ² with two degrees of freedom.
  const scaleSquared = -2 * Math.log(1 - confidence);
  return {
    semiMajorM: Math.sqrt(scaleSquared * (halfSum + radius)),
    semiMinorM: Math.sqrt(scaleSquared * Math.max(0, halfSum - radius)),
    azimuthDeg: ((Math.atan2(covariance, halfDifference) * 90) / Math.PI + 180) % 180,
  };
}
