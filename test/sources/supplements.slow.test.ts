/** Slip models as papers' supplements and other programs give them. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspectFile } from '../../solver/inspect/inspect.ts';
import { refusedWith } from '../support/cli.ts';
import { near } from '../support/media.ts';
import { needsShared, sharedPath } from '../support/shared.ts';

const inspect = (name: string, options = {}): Promise<any> =>
  inspectFile(sharedPath('data', 'supplements', name), options);

test('each has about the magnitude of its earthquake, at 30 GPa', needsShared, async () => {
  for (const [name, mw] of Object.entries({
    'avouac+06.flt': 7.6,
    'wei+11.flt': 9,
    'slip_model.dat': 9,
    'alaska1964.csv': 9.2,
    'fault_geometry.dat': 8.3,
    'multiseg_derived_from_fault_geometry.dat': 8.3,
    'norcia_inputs.intxt': 6.5,
    'Example-2(LL)_lonlat.csv': 7,
    'simple_strike_slip.inp': 6.8,
  })) {
    const found = await inspect(name);
    near(found.mw, mw, 0.13);
    assert.doesNotMatch(found.warnings.join(), /overlap|cut at the surface|not that of rock/, name);
  }
});

test('the defective ones are named so', needsShared, async () => {
  assert.match((await inspect('3124785.csv', { anchor: 'centre' })).warnings.join(), /overlap at \d+ places/);
  await assert.rejects(inspect('s2010MAULEC02LORI.slp'), refusedWith(/200 segments.*no slip values/));
  assert.equal((await inspect('vel_model_slipnear.txt', { 'depth-unit': 'km' })).depthKm[1], 30);
});
