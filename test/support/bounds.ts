import assert from 'node:assert/strict';

export function assertBelow(value: number, limit: number, what = 'The error') {
  assert.ok(value < limit, `${what} is ${value}, and the limit is ${limit}.`);
}
