// Translates a run of Thumb instructions to WebAssembly.
//
// rp2040js decodes every instruction each time it meets it. Hot code runs many times faster
// translated, with the same results and cycle counts. Whatever touches a peripheral, or is rare, is
// left to rp2040js: the run then ends with bit 0 set in that instruction's address.
'use strict';

const {
  CONDITIONS,
  EXTENSIONS,
  OPERATIONS,
  SHIFTS,
  addition,
  result,
  subtraction,
} = require('./arithmetic');
const { NOT_MEMORY, RAM, RAM_BYTES, STATE, offsetOf } = require('./memory');
const { assemble, code } = require('./wasm');

const { add, and, below, block, branch, callRead, callWrite, eq, load, loop, lt, ne } = code;
const { notBelow, or, set, shr, store, sub, when } = code;

const LONGEST_RUN = 60;
const SIO = 0xd0000000;
const SIO_DIVIDER = 0x60; // from here on, SIO registers drive no pin
const CORE_NUMBER = 0; // SIO's first register
const SIO_BYTES = 0x180;

/** The words of the state, in order. A run keeps those that it uses in locals of these names. */
const WORDS = [
  ...Array.from({ length: 16 }, (_, index) => `r${index}`),
  ...['n', 'z', 'c', 'v', 'primask', 'interruptPending', 'cycles', 'limit'],
  ...['watchedHalf', 'watchedBytes', 'watchedCount'],
];
const MISALIGNED = { word: 3, half: 1, signedHalf: 1, byte: 0, signedByte: 0 };
const BY_REGISTER = ['word', 'half', 'byte', 'signedByte', 'word', 'half', 'byte', 'signedHalf'];

const stateWord = (name) => STATE + 4 * WORDS.indexOf(name);
const inBuffer = (address) => or(and(address, 0x1fffff), and(shr(address, 7), 0x600000));
const inRam = (address, plus) => add(address, plus + offsetOf(RAM) - RAM);
const outsideRam = (address) => notBelow(sub(address, RAM), RAM_BYTES);
const signed = (value, bits) => (value << (32 - bits)) >> (32 - bits);
const listed = (mask) => WORDS.slice(0, 8).filter((_, index) => mask & (1 << index));

class Run {
  /** `isFixed(address)` tells whether the code there never changes and may be translated. */
  constructor(memory, start, isFixed) {
    this.memory = memory;
    this.start = start;
    this.isFixed = isFixed;
    this.next = start; // null once the run has ended
    this.cycles = 0;
    this.returns = [];
  }

  /** Follows the code through calls and past conditional branches, which leave it when taken. */
  translate() {
    const seen = new Set();
    const body = [];
    while (this.next !== null) {
      this.at = this.next;
      if (seen.has(this.at) || seen.size === LONGEST_RUN || !this.isFixed(this.at)) {
        body.push(this.jump(this.at, 0));
        break;
      }
      seen.add(this.at);
      this.next = this.at + 2;
      body.push(this.instruction(this.memory.half(this.at)));
      this.cycles += 1;
    }
    const whole = block('end', loop('start', body));
    const { locals, written } = assemble(whole);
    const kept = WORDS.filter((name) => locals.includes(name));
    const tree = [
      kept.map((name) => set(name, load('word', stateWord(name)))),
      whole,
      kept.filter((name) => written.has(name)).map((name) => store('word', stateWord(name), name)),
      'pc',
    ];
    return { tree, addresses: seen };
  }

  count(cycles) {
    return set('cycles', add('cycles', this.cycles + cycles));
  }

  leave(pc, cycles) {
    return [this.count(cycles), set('pc', pc), branch('end')];
  }

  jump(target, cycles) {
    if (target !== this.start) return this.leave(target, cycles);
    const again = when(lt('cycles', 'limit'), branch('start'));
    return [this.count(cycles), again, set('pc', target), branch('end')];
  }

  /** Leaves the present instruction to rp2040js. */
  handBack() {
    return this.leave(this.at | 1, 0);
  }

  unknown() {
    this.next = null;
    return this.handBack();
  }

  /** Goes to the address in b. The run carries on if that is the return from a call within it. */
  jumpToB(extraCycles, mayReturn) {
    this.cycles += extraCycles;
    this.next = (mayReturn && this.returns.pop()) || null;
    const leave = this.leave(and('b', -2), 1);
    return this.next === null ? leave : when(ne('b', this.next | 1), leave);
  }

  instruction(op) {
    const [d, m, third, high] = [0, 3, 6, 8].map((shift) => `r${(op >> shift) & 7}`);
    const five = (op >> 6) & 31;
    const eight = op & 255;
    const isLoad = (op & 0x800) !== 0;
    const literal = ((this.at + 4) & ~3) + eight * 4;
    switch (op >> 12) {
      case 0:
      case 1:
        if (op >> 11 < 3) return SHIFTS[op >> 11](d, m, five);
        return (op & 0x200 ? subtraction : addition)(d, m, op & 0x400 ? five & 7 : third);
      case 2:
        return op & 0x800 ? subtraction('n', high, eight) : result(high, eight);
      case 3:
        return (op & 0x800 ? subtraction : addition)(high, high, eight);
      case 4:
        if (!isLoad) return op & 0x400 ? this.anyRegister(op) : OPERATIONS[five & 15](d, m);
        this.cycles += 1;
        return set(high, this.memory.word(literal));
      case 5:
        return this.access(((op >> 9) & 7) > 2, BY_REGISTER[(op >> 9) & 7], d, add(m, third));
      case 6:
        return this.access(isLoad, 'word', d, add(m, five * 4));
      case 7:
        return this.access(isLoad, 'byte', d, add(m, five));
      case 8:
        return this.access(isLoad, 'half', d, add(m, five * 2));
      case 9:
        this.cycles += 1;
        return moveWords(isLoad, [high], (plus) => inRam('r13', eight * 4 + plus));
      case 10:
        return set(high, op & 0x800 ? add('r13', eight * 4) : literal);
      case 11:
        return this.miscellaneous(op, d, m);
      case 12:
        return this.multiple(isLoad, high, listed(eight));
      case 13: {
        const condition = CONDITIONS[(op >> 8) & 15];
        if (!condition) return this.unknown();
        return when(condition, this.jump(this.at + 4 + signed(eight, 8) * 2, 2));
      }
      default:
        if (op >> 11 !== 28) return this.wide(op, this.memory.half(this.at + 2));
        this.cycles += 1;
        this.next = this.at + 4 + signed(op, 11) * 2;
        return [];
    }
  }

  /** ADD, CMP, MOV, BX and BLX, which reach all sixteen registers. */
  anyRegister(op) {
    const kind = ['add', 'cmp', 'mov', op & 0x80 ? 'blx' : 'bx'][(op >> 8) & 3];
    const [d, m] = [`r${((op >> 4) & 8) | (op & 7)}`, `r${(op >> 3) & 15}`];
    if (m === 'r15') return this.unknown();
    if (kind === 'blx') return [set('b', m), set('r14', this.next | 1), this.jumpToB(1, false)];
    if (kind === 'bx') return [this.takeReturnAddress(m), this.jumpToB(1, m === 'r14')];
    if (d === 'r15') return kind === 'mov' ? [set('b', m), this.jumpToB(1, false)] : this.unknown();
    if (kind === 'cmp') return subtraction('n', d, m);
    const value = kind === 'mov' ? m : add(d, m);
    return set(d, d === 'r13' ? and(value, -4) : value);
  }

  /** A negative address is the return from an exception. */
  takeReturnAddress(address) {
    return [set('b', address), when(lt('b', 0), this.handBack())];
  }

  access(isLoad, size, register, address) {
    const elsewhere = size === 'word' ? this.accessSio(isLoad, register) : this.handBack();
    this.cycles += 1;
    if (isLoad) {
      const direct = set(register, load(size, inBuffer('a')));
      return [set('a', address), when(and('a', NOT_MEMORY | MISALIGNED[size]), elsewhere, direct)];
    }
    const watched = {
      word: 0,
      half: eq('a', 'watchedHalf'),
      byte: below(sub('a', 'watchedBytes'), 'watchedCount'),
    };
    const refused = or(or(outsideRam('a'), and('a', MISALIGNED[size])), watched[size]);
    return [set('a', address), when(refused, elsewhere, store(size, inRam('a', 0), register))];
  }

  /** The divider, the spin locks and the core's number are used too often to hand back. */
  accessSio(isLoad, register) {
    const first = isLoad ? 0 : SIO_DIVIDER;
    const offset = sub('a', SIO);
    const act = isLoad
      ? when(offset, set(register, callRead(offset)), set(register, CORE_NUMBER))
      : callWrite(offset, register);
    const oneCycleLess = set('cycles', sub('cycles', 1));
    return when(below(sub(offset, first), SIO_BYTES - first), [act, oneCycleLess], this.handBack());
  }

  multiple(isLoad, base, registers) {
    const guard = when(isLoad ? and(base, NOT_MEMORY | 3) : outsideRam(base), this.handBack());
    this.cycles += registers.length;
    return [
      [guard, set('b', inBuffer(base))],
      moveWords(isLoad, registers, (plus) => add('b', plus)),
      registers.includes(base) ? [] : set(base, add(base, 4 * registers.length)),
    ];
  }

  miscellaneous(op, d, m) {
    const kind = (op >> 8) & 15;
    if (kind === 0) return set('r13', (op & 0x80 ? sub : add)('r13', (op & 127) * 4));
    if (kind === 2) return set(d, EXTENSIONS[(op >> 6) & 3](m));
    if (kind >> 1 === 2) return this.push(listed(op), kind & 1);
    if (kind >> 1 === 6) return this.pop(listed(op), kind & 1);
    if (op === 0xb672) return set('primask', 1);
    return op === 0xbf00 ? [] : this.unknown();
  }

  push(registers, withLink) {
    const all = withLink ? [...registers, 'r14'] : registers;
    this.cycles += registers.length;
    return [
      set('r13', sub('r13', 4 * all.length)),
      moveWords(false, all, (plus) => inRam('r13', plus)),
    ];
  }

  pop(registers, withPc) {
    const length = 4 * registers.length;
    const guard = withPc ? this.takeReturnAddress(load('word', inRam('r13', length))) : [];
    this.cycles += registers.length;
    return [
      [guard, moveWords(true, registers, (plus) => inRam('r13', plus))],
      set('r13', add('r13', length + 4 * withPc)),
      withPc ? this.jumpToB(2, true) : [],
    ];
  }

  /** BL, and the barrier and interrupt-mask instructions around every lock. */
  wide(op, second) {
    let action = [];
    this.next = this.at + 4;
    if (op >> 11 === 30 && (second & 0xd000) === 0xd000) {
      action = set('r14', this.next | 1);
      this.returns.push(this.next);
      this.next += callDistance(op, second);
    } else if (op === 0xf3ef && (second & 0xf0ff) === 0x8010) {
      action = set(`r${(second >> 8) & 15}`, 'primask');
    } else if (op >> 4 === 0xf38 && second === 0x8810) {
      action = [when('interruptPending', this.handBack()), set('primask', and(`r${op & 15}`, 1))];
    } else if (op !== 0xf3bf || second !== 0x8f5f) {
      return this.unknown();
    }
    this.cycles += 2;
    return action;
  }
}

function moveWords(isLoad, registers, place) {
  return registers.map((register, index) =>
    isLoad
      ? set(register, load('word', place(4 * index)))
      : store('word', place(4 * index), register),
  );
}

function callDistance(op, second) {
  const sign = (op >> 10) & 1;
  const [first, next] = [13, 11].map((shift) => ((second >> shift) & 1) ^ sign ^ 1);
  const top = (sign << 2) | (first << 1) | next;
  return signed((top << 22) | ((op & 0x3ff) << 12) | ((second & 0x7ff) << 1), 25);
}

/** Code that runs from `start` and gives the next address, and the addresses that it covers. */
const translate = (memory, start, isFixed) => new Run(memory, start, isFixed).translate();

module.exports = { WORDS, inBuffer, stateWord, translate };
