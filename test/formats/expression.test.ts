import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { okada } from '../../solver/earth/okada.ts';
import { compileField } from '../../solver/formats/gamra/expression.ts';
import { InputError } from '../../solver/base/input-error.ts';

function valueAt(text, x = 3, y = 2, z = 0.5) {
  const field = compileField(text);
  return typeof field === 'number' ? field : field(x, y, z);
}

test('operators follow muParser', () => {
  const cases = {
    '-x^2': -9,
    '(-x)^2': 9,
    '-2^2': -4,
    '2^3^2': 512,
    '2 ^ -y * 4': 1,
    'x--1': 4,
    'x-y-1': 0,
    '12/x/y': 2,
    '1+2*x^y': 19,
    '.5e1 + 1.': 6,
    'x<y ? 1 : y<z ? 2 : 3': 3,
    'x>y && y>z': 1,
    'x==1 || y!=2': 0,
    'r = x<y ? 1 : 2, r*5': 10,
    'a=2, a=a*x, b=a+1, a*b': 42,
    'x=x+1, x': 4,
    'min(x,y,7) + max(x,y) + sum(x,y) + avg(x,1)': 12,
    'ln(_e) + log10(100) + log2(8) + cos(_pi) + sign(-x) + rint(z) + abs(-y) + sqrt(4)^2': 11,
  };
  for (const [text, value] of Object.entries(cases)) assert.equal(valueAt(text), value, text);
});

test('an expression without the point is a number, and one with it keeps nothing between calls', () => {
  assert.equal(compileField('a=2, a^3'), 8);
  const field = compileField('x=x*2, x');
  assert.deepEqual([field(1, 0, 0), field(1, 0, 0), field(4, 0, 0)], [2, 2, 8]);
});

test('okada and d_okada give the displacement and its gradient', () => {
  const fault = { corner: [0, 0.1, 0.2], length: 2, width: 1, strikeDeg: 30, dipDeg: 60, rakeDeg: 20, slip: 10 };
  const expected = okada(fault, 2, 1)(3, 2, 0.5);
  const row = '10,0,.1,.2,2,1,30,60,20';
  assert.equal(valueAt(`okada(2,1,${row},x,y,z,1)`), expected[1]);
  assert.equal(valueAt(`okada(y,1,${row},x,y,z,2)`), expected[2]);
  assert.equal(valueAt(`d_okada(2,1,${row},x,y,z,0,1) - d_okada(2,1,${row},x,y,z,2,0)`), expected[4] - expected[9]);
});

test('anything else is refused, JavaScript included', () => {
  const texts = [
    '',
    '2 x',
    '1,5',
    '1+',
    '(1',
    'x^',
    'w',
    'sin(1,2)',
    'min()',
    'okada(1)',
    '2=x',
    '1+(a=2)',
    'x%2',
    '!x',
  ];
  texts.push('process.exit(1)', 'constructor', 'toString(1)', 'this', "'a'", '[1]', 'x;y', 'x.y', 'sin(x y)');
  texts.push('('.repeat(40_000), `x${'+x'.repeat(40_000)}`, '1'.repeat(200_000));
  for (const text of texts) assert.throws(() => compileField(text), InputError, text.slice(0, 30));
});

test('random text gives a number or an input error', () => {
  const tokens = fc.constantFrom(...'x y a 1 .5 e + - * / ^ ( ) , ? : = < && sin min . [ ]'.split(' '), ' ');
  fc.assert(
    fc.property(fc.array(tokens, { maxLength: 9 }), (parts) => {
      try {
        return typeof valueAt(parts.join('')) === 'number';
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 1, numRuns: 5000 },
  );
});
