import { RunFailure } from '../base/run-failure.ts';
import { verificationChecks } from '../verify/checks.ts';
import { holds, type Check, type Measurement } from '../verify/measurement.ts';

const columns = (measure: string, found: string, limit: string, verdict: string): string =>
  `${measure.padEnd(58)}${found.padStart(9)}  ${limit.padEnd(18)}${verdict}`;

const figureText = (value: number): string => (Math.abs(value) < 0.01 ? value.toExponential(2) : value.toPrecision(3));

const row = (figure: Measurement): string =>
  columns(
    `  ${figure.measure}`,
    figureText(figure.value),
    `${figure.bound} ${figureText(figure.limit)}`,
    holds(figure) ? 'pass' : 'FAIL',
  );

/** Prints the table as it is made, and throws if any check fails. */
export async function verify(
  checks: Check[],
  threads?: number,
  print: (line: string) => void = console.log,
): Promise<void> {
  const started = performance.now();
  let failed = 0;
  print(columns('Test', 'Found', 'Limit', 'Result'));
  for (const { name, run } of checks) {
    print(name);
    try {
      const figures = await run(threads);
      for (const figure of figures) print(row(figure));
      if (!figures.every(holds)) failed++;
    } catch (error) {
      print(columns(`  ${(error as Error).message}`, '', '', 'FAIL'));
      failed++;
    }
  }
  print(
    `${checks.length - failed} of ${checks.length} tests passed in ${((performance.now() - started) / 1e3).toFixed(0)} s.`,
  );
  if (failed > 0) throw new RunFailure(`${failed} of the tests failed.`);
}

export const verifyAll = (threads?: number): Promise<void> => verify(verificationChecks(), threads);
