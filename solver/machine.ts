/** The memory and cores that this process may use, which in a container or a Slurm job are less than the machine has. */
import { availableParallelism, totalmem } from 'node:os';
import { MIB } from './base/units.ts';

/** A limit that is not set comes as 0, NaN, undefined or a huge number, depending on who reports it. */
const leastOf = (...limits: (number | undefined)[]): number => Math.min(...limits.map((limit) => limit || Infinity));

const slurm = (name: string): number => Number(process.env[`SLURM_${name}`]);

/**
 * Node reads only the limit of the process's own control group. Slurm may set it on a group further up, or enforce it
 * by polling, so its variables count too. They are in MiB.
 */
export function usableMemoryBytes(): number {
  const jobMiB = leastOf(slurm('MEM_PER_NODE'), slurm('MEM_PER_CPU') * slurm('CPUS_ON_NODE'));
  return leastOf(totalmem(), process.constrainedMemory(), jobMiB * MIB);
}

export const usableCores = (): number => leastOf(availableParallelism(), slurm('CPUS_ON_NODE'));
