/** Horizontal layers: linear between rows, constant beyond them. A repeated depth is an interface. */
export interface LayeredMedium {
  kind: 'layers';
  name: string;
  depthKm: number[];
  lambdaGPa: number[];
  muGPa: number[];
  warnings: string[];
}

export type Medium = LayeredMedium;
