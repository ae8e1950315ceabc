import assert from 'node:assert/strict';
import { test } from 'node:test';
import { coveringTarget } from '../../solver/study/resolution.ts';
import { exactlySolved } from '../support/studies.ts';
import { smallStudy } from '../support/small-study.ts';

test('points that have not changed are recognised without being listed one by one', async (t) => {
  const solved = await exactlySolved(smallStudy());
  const target = { kind: 'points', xyz: Float64Array.from({ length: 900 }, (_, n) => n), stress: false } as const;
  const kept = { ...solved, resolution: { ...solved.resolution, targets: [target] } };
  const listed = t.mock.method(Array, 'from');
  assert.equal(coveringTarget(kept, { ...target, xyz: target.xyz.slice() }), 0);
  assert.equal(listed.mock.callCount(), 0);
  assert.equal(coveringTarget(kept, { ...target, xyz: target.xyz.slice(3, 9) }), 0);
  assert.equal(coveringTarget(kept, { ...target, xyz: target.xyz.slice(1, 7) }), undefined);
});
