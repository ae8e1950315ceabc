/** A medium, checked and made ready for the threads. */
import { InputError } from '../../base/input-error.ts';
import type { Moduli, ModuliTable } from '../problem.ts';
import { shared, type Scene } from '../threads/context.ts';
import { contrastsOf } from './contrasts.ts';

export function requireSolid(lambda: number, mu: number, where: () => string): void {
  if (mu > 0 && 3 * lambda + 2 * mu > 0 && lambda + mu < Infinity) return;
  throw new InputError(
    `λ = ${lambda} and μ = ${mu} at ${where()} are not those of a solid, which needs μ > 0 and 3λ + 2μ > 0.`,
  );
}

const sharedTables = new WeakMap<Float32Array, Pick<ModuliTable, 'lambda' | 'mu'> & { from: Float32Array }>();

export function sharedMedium(moduli: Moduli, dim: 2 | 3): Pick<Scene, 'moduli' | 'contrasts'> {
  if (moduli.kind === 'functions') return { moduli, contrasts: undefined };
  const { lambda, mu, z } = moduli;
  if (sharedTables.get(mu)?.from !== lambda) {
    let node = 0;
    const where = (): string => `depth ${z[node % z.length]}`;
    for (; node < mu.length; node++) requireSolid(lambda[node], mu[node], where);
    sharedTables.set(mu, { lambda: shared(lambda), mu: shared(mu), from: lambda });
  }
  const copy = sharedTables.get(mu)!;
  return {
    moduli: { ...moduli, lambda: copy.lambda, mu: copy.mu },
    contrasts: dim === 3 ? contrastsOf(moduli) : undefined,
  };
}
