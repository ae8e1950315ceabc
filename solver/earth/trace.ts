import type { Message } from '../base/message.ts';
import type { LonLat } from './crs.ts';

/** One unbroken line on the map. Its longitudes run on without a jump, so they may pass 180. */
export interface Trace {
  name: string;
  points: LonLat[];
  attributes: Record<string, string>;
}

export interface TraceSet {
  format: string;
  name: string;
  /** The coordinate system that the file was in. The points are WGS 84. */
  crs: string;
  traces: Trace[];
  warnings: Message[];
}
