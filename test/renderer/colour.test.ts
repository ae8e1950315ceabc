import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { legendLabels } from '../../renderer/colour/legend.tsx';
import { autoRange, roundDown, roundUp } from '../../renderer/colour/range.ts';
import { colourOf, colourTable, paint } from '../../renderer/colour/scales.ts';

/** CIE L*, which is not the space that the scales are built in. */
function lightness(rgb) {
  const [r, g, b] = rgb.map((c) => (c <= 10 ? c / 3294.6 : ((c / 255 + 0.055) / 1.055) ** 2.4));
  const y = 0.2126 * r + 0.7152 * g + 0.0722 * b;
  return y > 0.008856 ? 116 * Math.cbrt(y) - 16 : 903.3 * y;
}

for (const dark of [false, true]) {
  test(`the ${dark ? 'dark' : 'light'} magnitude scale changes lightness evenly`, () => {
    const table = colourTable({ palette: 'magnitude', dark }).map(lightness);
    const off = table.map((value, i) => Math.abs(value - (table[0] + ((table[254] - table[0]) * i) / 254)));
    assert.ok(Math.max(...off) < 3 && Math.abs(table[254] - table[0]) > 60, `L* is off by ${Math.max(...off)}`);
  });

  test(`the ${dark ? 'dark' : 'light'} diverging scale changes lightness evenly, and alike on both sides`, () => {
    const table = colourTable({ palette: 'diverging', dark }).map(lightness);
    const [middle, end] = [table[127], (table[0] + table[254]) / 2];
    assert.ok(Math.abs(end - middle) > 60, 'too little contrast');
    table.forEach((value, i) =>
      assert.ok(Math.abs(value - (middle + ((end - middle) * Math.abs(i - 127)) / 127)) < 3, `step ${i}`),
    );
  });
}

test('zero is neutral whatever the range, positive is red, and no data is clear', () => {
  const scale = { palette: 'diverging', dark: false, min: -1, max: 4 } as const;
  assert.equal(new Set(colourOf(scale, 0)).size, 1);
  const [positive, negative] = [colourOf(scale, 1), colourOf(scale, -1)];
  assert.ok(positive[0] > positive[2] && negative[2] > negative[0], 'red and blue are swapped');
  assert.deepEqual([...paint(scale, [NaN, 99])], [0, 0, 0, 0, ...colourOf(scale, 4), 255]);
});

test('an automatic range holds its values and is never empty', () => {
  const values = fc.array(fc.float({ min: -1e6, max: 1e6, noNaN: true }));
  fc.assert(
    fc.property(values, fc.constantFrom('diverging', 'sequential'), (list, palette) => {
      const [min, max] = autoRange([...list, NaN], palette, 0);
      const slack = 1e-5 * (max - min);
      assert.ok(min < max && list.every((value) => value >= min - slack && value <= max + slack), `${min} to ${max}`);
    }),
    { seed: 1 },
  );
});

test('one spike does not set the range, and the legend says that it is passed', () => {
  const values = Array.from({ length: 5000 }, (_, i) => (i ? Math.sin(i) : 1000));
  const [min, max] = autoRange(values, 'diverging');
  const scale = { palette: 'diverging', dark: false, min, max } as const;
  const labels = legendLabels({ title: '', unit: '', scale, extremes: [-1, 1000] }).map(({ text }) => text);
  assert.deepEqual(labels, ['−1', '−0.5', '0', '0.5', '≥ 1']);
});

test('round numbers stay as they are, and others go to the next', () => {
  assert.deepEqual(
    [0.2, 0.21, 700].map((value) => roundUp(value)),
    [0.2, 0.5, 1000],
  );
  assert.deepEqual([0.2, 0.49, 700].map(roundDown), [0.2, 0.2, 500]);
});
