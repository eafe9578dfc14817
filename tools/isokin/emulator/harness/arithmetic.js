// What Thumb's data instructions do to registers and flags, as WebAssembly.
//
// The flags are locals, kept in the form that is cheapest to set: N is the sign of n, Z is whether z
// is zero, C is c (0 or 1) and V is the sign of v. The locals a and b are scratch.
'use strict';

const { code } = require('./wasm');

const { add, and, below, extend8, extend16, ge, isZero, lt, mul, notBelow, or, rotr, sar } = code;
const { select, set, shl, shr, sub, when, xor } = code;

const not = (value) => xor(value, -1);
const bit = (value, index) => and(shr(value, index), 1);

const result = (target, value) => [set(target, value), set('n', target), set('z', target)];

const addition = (target, x, y, carry = 0) => [
  [set('a', x), set('b', y), result(target, add(add('a', 'b'), carry))],
  set('c', shr(or(and('a', 'b'), and(or('a', 'b'), not('n'))), 31)),
  set('v', and(xor('a', 'n'), xor('b', 'n'))),
];

const subtraction = (target, x, y) => [
  [set('a', x), set('b', y), result(target, sub('a', 'b'))],
  set('c', notBelow('a', 'b')),
  set('v', and(xor('a', 'b'), xor('a', 'n'))),
];

/** LSLS, LSRS and ASRS by a constant. A right shift by 0 means by 32. */
const SHIFTS = [
  (d, m, by) => [by ? set('c', bit(m, 32 - by)) : [], result(d, shl(m, by))],
  (d, m, by) => [set('c', bit(m, (by || 32) - 1)), result(d, by ? shr(m, by) : 0)],
  (d, m, by) => [set('c', bit(m, (by || 32) - 1)), result(d, sar(m, by || 31))],
];

// A shift by a register, whose low byte is put in b. WebAssembly's own shifts count modulo 32.
const shiftBy = (d, m, carry, value) => [
  set('b', and(m, 255)),
  when('b', [set('c', carry), set(d, value)]),
  result(d, d),
];
const ifUnder = (count, value, otherwise = 0) => select(value, otherwise, below('b', count));
const lastOut = (d) => bit(d, sub('b', 1));

/** The sixteen two-register operations, in the order of their encoding. */
const OPERATIONS = [
  (d, m) => result(d, and(d, m)),
  (d, m) => result(d, xor(d, m)),
  (d, m) => shiftBy(d, m, ifUnder(33, bit(d, sub(32, 'b'))), ifUnder(32, shl(d, 'b'))),
  (d, m) => shiftBy(d, m, ifUnder(33, lastOut(d)), ifUnder(32, shr(d, 'b'))),
  (d, m) => shiftBy(d, m, ifUnder(33, lastOut(d), bit(d, 31)), sar(d, ifUnder(32, 'b', 31))),
  (d, m) => addition(d, d, m, 'c'),
  (d, m) => addition(d, d, not(m), 'c'),
  (d, m) => shiftBy(d, m, lastOut(d), rotr(d, 'b')),
  (d, m) => result('a', and(d, m)),
  (d, m) => subtraction(d, 0, m),
  (d, m) => subtraction('n', d, m),
  (d, m) => addition('n', d, m),
  (d, m) => result(d, or(d, m)),
  (d, m) => result(d, mul(d, m)),
  (d, m) => result(d, and(d, not(m))),
  (d, m) => result(d, not(m)),
];

/** SXTH, SXTB, UXTH and UXTB. */
const EXTENSIONS = [extend16, extend8, (m) => and(m, 0xffff), (m) => and(m, 0xff)];

/** EQ, CS, MI, VS, HI, GE and GT, each followed by its opposite. */
const CONDITIONS = [
  ...[isZero('z'), 'c', lt('n', 0), lt('v', 0), select('c', 0, 'z')],
  ...[ge(xor('n', 'v'), 0), select(ge(xor('n', 'v'), 0), 0, 'z')],
].flatMap((test) => [test, isZero(test)]);

module.exports = { CONDITIONS, EXTENSIONS, OPERATIONS, SHIFTS, addition, result, subtraction };
