import assert from 'node:assert/strict';
import { test } from 'node:test';
import { verify } from '../../solver/cli/verify.ts';
import { verificationChecks } from '../../solver/verify/checks.ts';
import { atLeast, atMost, holds } from '../../solver/verify/measurement.ts';

for (const { name, run } of verificationChecks({ quick: true })) {
  test(name, async () => {
    assert.deepEqual(
      (await run(1)).filter((figure) => !holds(figure)),
      [],
    );
  });
}

test('a figure past its limit, a NaN and a failed solve each fail the table', async () => {
  const outcomes = [[atMost('error', 1, 2)], [atLeast('order', 1, 2)], [atMost('error', NaN, 2)], undefined];
  const checks = outcomes.map((figures) => ({
    name: 'Case',
    run: async () => figures ?? Promise.reject(new Error('stalled')),
  }));
  const lines = [];
  await assert.rejects(
    verify(checks, 1, (line) => lines.push(line)),
    /3 of the tests failed/,
  );
  assert.deepEqual(lines.join('\n').match(/(pass|FAIL)$/gm), ['pass', 'FAIL', 'FAIL', 'FAIL']);
});
