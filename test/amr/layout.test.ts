import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as at from '../../solver/amr/kernels/layout.ts';

test('whatever holds doubles starts on an even word, as the host indexes them in pairs of words', () => {
  const doubles = `TILING THIN_STRIPS SITES SITE_WORDS BOUNDS PLANE JUMP VERTICES GRID_LOWER GRID_SIZE HEADER_WORDS
    POLYGON_BUFFERS SHAPE BOX SITE_BOX POINT SHADOW_BOX SHADOW_PLANES STENCIL_POINT SCRATCH_WORDS`.split(/\s+/);
  const offsets = { ...at };
  assert.deepEqual(
    doubles.filter((name) => offsets[name] % 2 !== 0),
    [],
  );
});
