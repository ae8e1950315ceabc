/** The memory and cores that this process may use, which in a container or a Slurm job are less than the machine has. */
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { GIB, MIB } from './base/units.ts';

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

/** The limit that `ulimit -v` sets on addresses, used or not. One too high to matter counts as none. */
export function addressLimitBytes(): number {
  try {
    const bytes = Number(/^Max address space\s+(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1]);
    return bytes < 256 * GIB ? bytes : Infinity;
  } catch {
    // Only Linux has the file, and only Linux enforces the limit.
    return Infinity;
  }
}

/** Each thread sets addresses aside for its stack, heap and code. */
export const usableCores = (): number =>
  leastOf(availableParallelism(), slurm('CPUS_ON_NODE'), Math.ceil(addressLimitBytes() / GIB));
