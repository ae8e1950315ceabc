/** muParser's syntax, read by jsep into a tree. */
import jsep from 'jsep';
import { InputError } from '../../base/input-error.ts';

export type Syntax = jsep.CoreExpression;

const MAX_LENGTH = 100_000;
const PRECEDENCE = [['||'], ['&&'], ['<', '<=', '>', '>=', '==', '!='], ['+', '-'], ['*', '/']];

jsep.removeAllBinaryOps();
jsep.removeAllLiterals();
PRECEDENCE.forEach((operators, rank) => operators.forEach((operator) => jsep.addBinaryOp(operator, rank + 1)));
// At 0.9 or less, jsep lets an operator take a whole `a ? b : c` on its right.
jsep.addBinaryOp('=', 0.9, true);

// A power binds tighter than a sign, so that -x^2 is -(x^2). It is read as part of its base, numbers included.
jsep.hooks.add('gobble-token', function (env) {
  if (/[\d.]/.test(this.char)) env.node = this.gobbleNumericLiteral();
});
jsep.hooks.add('after-token', function (env) {
  this.gobbleSpaces();
  if (!env.node || this.char !== '^') return;
  this.index++;
  const right = this.gobbleToken() || this.throwError('Expected a power after ^');
  env.node = { type: 'BinaryExpression', operator: '^', left: env.node, right };
});
// Left alone, jsep reads "2 x" as two expressions, and the 2 would be lost.
jsep.hooks.add('after-expression', function () {
  if (this.char && !',):'.includes(this.char)) this.throwError(`Unexpected "${this.char}"`);
});

export function parseExpression(text: string): Syntax {
  if (text.length > MAX_LENGTH) throw new InputError(`it is longer than ${MAX_LENGTH} characters, the limit`);
  try {
    return jsep(text) as Syntax;
  } catch (error) {
    const reason = error instanceof RangeError ? 'it is nested too deeply' : (error as Error).message;
    throw new InputError(reason[0].toLowerCase() + reason.slice(1));
  }
}
