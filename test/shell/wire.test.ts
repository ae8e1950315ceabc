import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withoutSidecars } from '../../solver/service/sidecars.ts';
import { decode, encode } from '../../solver/service/wire.ts';
import fc from 'fast-check';

test('a message comes back as it was, with its typed arrays and its NaN', () => {
  const leaf = fc.oneof(
    fc.double().filter((value) => !Object.is(value, -0)),
    fc.string({ unit: fc.constantFrom('\0', 'NaN', 'Float32Array 0 4', 'é', '"') }),
    fc.constant(undefined),
    fc.float32Array(),
    fc.float64Array(),
    fc.uint8Array(),
  );
  const message = fc.array(fc.oneof(leaf, fc.record({ values: fc.array(leaf) }, { noNullPrototype: true })));
  fc.assert(
    fc.property(message, (sent) => assert.deepEqual(decode(encode(sent)), sent)),
    { seed: 1, numRuns: 200 },
  );
});

test('a view of a larger buffer takes only its own bytes, as binary', () => {
  const view = new Float32Array(100_000).fill(Math.PI).subarray(3, 1003);
  const bytes = encode({ view });
  assert.equal(bytes.length < 4100, true);
  assert.deepEqual(decode(Buffer.concat([Buffer.of(0), bytes]).subarray(1)), { view: view.slice() });
});

test('sidecars are left out beside their file, and kept on their own', () => {
  const chosen = ['/d/Faults.DBF', '/d/faults.shp', '/d/faults.prj', '/d/faults.shx', '/d/cvm.vo', '/d/cvm_vs@@'];
  assert.deepEqual(withoutSidecars([...chosen, '/d/other.dbf']), ['/d/faults.shp', '/d/cvm.vo', '/d/other.dbf']);
});
