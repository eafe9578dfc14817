// Turns a run of Thumb instructions into the source of one JavaScript function.
//
// rp2040js decodes every instruction each time it meets it. Hot code runs several times faster
// translated, with the same results and cycle counts. Whatever touches a peripheral, or is rare, is
// left to rp2040js: the function then returns that instruction's address with bit 0 set.
//
// In the generated code r0-r14 are the registers and t counts cycles. The flags are kept in the form
// that is cheapest to set: N is the sign of n, Z is z === 0, C is c (0 or 1) and V is the sign of v.
'use strict';

const { NOT_MEMORY, RAM, RAM_BYTES, offsetOf } = require('./memory');

const LONGEST_RUN = 60;
const SIO = 0xd0000000 | 0;
const SIO_DIVIDER = 0x60; // from here on, SIO registers drive no pin

const CONDITIONS = [
  ...['z===0', 'z!==0', 'c!==0', 'c===0', 'n<0', 'n>=0', 'v<0', 'v>=0'],
  ...['c!==0&&z!==0', 'c===0||z===0', '(n^v)>=0', '(n^v)<0', 'z!==0&&(n^v)>=0', 'z===0||(n^v)<0'],
];
const OFFSET = '(a&0x1fffff|a>>>7&0x600000)';
const LOADS = {
  word: [3, `words[${OFFSET}>>2]`],
  half: [1, `halves[${OFFSET}>>1]`],
  byte: [0, `bytes[${OFFSET}]`],
  signedHalf: [1, `halves[${OFFSET}>>1]<<16>>16`],
  signedByte: [0, `bytes[${OFFSET}]<<24>>24`],
};

const signed = (value, bits) => (value << (32 - bits)) >> (32 - bits);
const ramWord = (address) => `words[(${address})-${RAM - offsetOf(RAM)}>>2]`;
const outsideRam = (length) => `(a-${RAM}>>>0)>${RAM_BYTES - length}`;
const listed = (mask) =>
  [0, 1, 2, 3, 4, 5, 6, 7].filter((i) => mask & (1 << i)).map((i) => `r${i}`);

const logic = (target, value) => `n=z=${target}=${value};`;
const add = (target, x, y, carry = 0) =>
  `a=${x};b=${y};n=z=${target}=a+b+${carry}|0;c=(a&b|(a|b)&~n)>>>31;v=(a^n)&(b^n);`;
const subtract = (target, x, y) =>
  `a=${x};b=${y};n=z=${target}=a-b|0;c=a>>>0>=b>>>0?1:0;v=(a^b)&(a^n);`;
const shiftBy = (d, m, carry, result) => `b=${m}&255;if(b){c=${carry};${d}=${result};}n=z=${d};`;

// The sixteen two-register operations, in the order of their encoding.
const OPERATIONS = [
  (d, m) => logic(d, `${d}&${m}`),
  (d, m) => logic(d, `${d}^${m}`),
  (d, m) => shiftBy(d, m, `b>32?0:${d}>>>32-b&1`, `b>31?0:${d}<<b`),
  (d, m) => shiftBy(d, m, `b>32?0:${d}>>>b-1&1`, `b>31?0:${d}>>>b|0`),
  (d, m) => shiftBy(d, m, `${d}>>(b>32?31:b-1)&1`, `${d}>>(b>31?31:b)`),
  (d, m) => add(d, d, m, 'c'),
  (d, m) => add(d, d, `~${m}`, 'c'),
  (d, m) => shiftBy(d, m, `${d}>>>b-1&1`, `${d}>>>b|${d}<<32-b`),
  (d, m) => logic('a', `${d}&${m}`),
  (d, m) => subtract(d, 0, m),
  (d, m) => subtract('n', d, m),
  (d, m) => add('n', d, m),
  (d, m) => logic(d, `${d}|${m}`),
  (d, m) => logic(d, `Math.imul(${d},${m})`),
  (d, m) => logic(d, `${d}&~${m}`),
  (d, m) => logic(d, `~${m}`),
];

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

  source() {
    const seen = new Set();
    let body = '';
    while (this.next !== null) {
      this.at = this.next;
      if (seen.has(this.at) || seen.size === LONGEST_RUN || !this.isFixed(this.at)) {
        body += this.jump(this.at, 0);
        break;
      }
      seen.add(this.at);
      this.next = this.at + 2;
      body += this.instruction(this.memory.half(this.at));
      this.cycles += 1;
    }
    const named = (pattern) => [...new Set(body.match(pattern))];
    const load = named(/\br\d+/g).map((r) => `${r}=registers[${r.slice(1)}],`);
    const save = named(/\br\d+(?==[^=])/g).map((r) => `registers[${r.slice(1)}]=${r};`);
    return (
      `let ${load.join('')}n=state[0],z=state[1],c=state[2],v=state[3],t=state[4],a=0,b=0,pc=0;` +
      `for(;;){${body}}${save.join('')}` +
      'state[0]=n;state[1]=z;state[2]=c;state[3]=v;state[4]=t;return pc;'
    );
  }

  leave(pc, cycles) {
    return `{pc=${pc};t=t+${this.cycles + cycles}|0;break;}`;
  }

  jump(target, cycles) {
    if (target !== this.start) return this.leave(target, cycles);
    return `{t=t+${this.cycles + cycles}|0;if(t<limit)continue;pc=${target};break;}`;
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
    return `${this.next === null ? '' : `if(b!==${this.next | 1})`}${this.leave('b&-2', 1)}`;
  }

  instruction(op) {
    const [d, m, high] = [op & 7, (op >> 3) & 7, (op >> 8) & 7].map((index) => `r${index}`);
    const five = (op >> 6) & 31;
    const eight = op & 255;
    const literal = ((this.at + 4) & ~3) + eight * 4;
    switch (op >> 11) {
      case 0:
        return five ? `c=${m}>>>${32 - five}&1;${logic(d, `${m}<<${five}`)}` : logic(d, m);
      case 1:
        return `c=${m}>>>${(five || 32) - 1}&1;${logic(d, five ? `${m}>>>${five}|0` : 0)}`;
      case 2:
        return `c=${m}>>>${(five || 32) - 1}&1;${logic(d, `${m}>>${five || 31}`)}`;
      case 3:
        return (op & 0x200 ? subtract : add)(d, m, op & 0x400 ? five & 7 : `r${five & 7}`);
      case 4:
        return logic(high, eight);
      case 5:
        return subtract('n', high, eight);
      case 6:
        return add(high, high, eight);
      case 7:
        return subtract(high, high, eight);
      case 8:
        return op & 0x400 ? this.anyRegister(op) : OPERATIONS[five & 15](d, m);
      case 9:
        this.cycles += 1;
        return `${high}=${this.memory.word(literal)};`;
      case 10:
      case 11: {
        const kind = (op >> 9) & 7;
        const size = ['word', 'half', 'byte', 'signedByte', 'word', 'half', 'byte', 'signedHalf'];
        return this.access(kind > 2, size[kind], d, `${m}+r${five & 7}`);
      }
      case 12:
      case 13:
        return this.access(op & 0x800, 'word', d, `${m}+${five * 4}`);
      case 14:
      case 15:
        return this.access(op & 0x800, 'byte', d, `${m}+${five}`);
      case 16:
      case 17:
        return this.access(op & 0x800, 'half', d, `${m}+${five * 2}`);
      case 18:
      case 19:
        this.cycles += 1;
        return op & 0x800
          ? `${high}=${ramWord(`r13+${eight * 4}`)};`
          : `${ramWord(`r13+${eight * 4}`)}=${high};`;
      case 20:
        return `${high}=${literal};`;
      case 21:
        return `${high}=r13+${eight * 4}|0;`;
      case 22:
      case 23:
        return this.miscellaneous(op, d, m);
      case 24:
      case 25:
        return this.multiple(op & 0x800, high, listed(eight));
      case 26:
      case 27: {
        const condition = CONDITIONS[(op >> 8) & 15];
        if (!condition) return this.unknown();
        return `if(${condition})${this.jump(this.at + 4 + signed(eight, 8) * 2, 2)}`;
      }
      case 28:
        this.cycles += 1;
        this.next = this.at + 4 + signed(op, 11) * 2;
        return '';
      default:
        return this.wide(op, this.memory.half(this.at + 2));
    }
  }

  /** ADD, CMP, MOV, BX and BLX, which reach all sixteen registers. */
  anyRegister(op) {
    const [kind, source, target] = [(op >> 8) & 3, (op >> 3) & 15, ((op >> 4) & 8) | (op & 7)];
    const [d, m] = [`r${target}`, `r${source}`];
    if (source === 15 || (target === 15 && kind < 2)) return this.unknown();
    if (kind === 3 && op & 0x80) return `b=${m};r14=${this.next | 1};${this.jumpToB(1, false)}`;
    if (kind === 3) return `b=${m};if(b<0)${this.handBack()}${this.jumpToB(1, source === 14)}`;
    if (target === 15) return `b=${m};${this.jumpToB(1, false)}`;
    if (kind === 1) return subtract('n', d, m);
    return `${d}=(${kind ? m : `${d}+${m}`})${target === 13 ? '&-4' : '|0'};`;
  }

  access(isLoad, size, register, address) {
    const [misaligned, value] = LOADS[size];
    let otherwise = this.handBack();
    if (size === 'word') {
      // The divider, the spin locks and the core's number are used too often to hand back.
      const first = isLoad ? 0 : SIO_DIVIDER;
      const act = isLoad
        ? `${register}=cpu.sio.readUint32(a&511)|0`
        : `cpu.sio.writeUint32(a&511,${register}>>>0)`;
      otherwise = `if((a&-509)===${SIO}&&(a&511)>=${first}){${act};t=t-1|0;}else${otherwise}`;
    }
    this.cycles += 1;
    const set = `a=${address}|0;`;
    if (isLoad)
      return `${set}if((a&${NOT_MEMORY | misaligned})===0)${register}=${value};else ${otherwise}`;
    const watched = { word: '', half: '||a===watch[0]', byte: '||(a-watch[1]>>>0)<watch[2]' }[size];
    const refused = `${outsideRam(misaligned + 1)}||(a&${misaligned})!==0${watched}`;
    return `${set}if(!(${refused}))${value}=${register};else ${otherwise}`;
  }

  multiple(isLoad, base, registers) {
    const elsewhere = isLoad ? `(a&${NOT_MEMORY | 3})!==0` : outsideRam(4 * registers.length);
    const guard = `a=${base};if(${elsewhere})${this.handBack()}b=${OFFSET}>>2;`;
    const moves = registers.map((r, i) => (isLoad ? `${r}=words[b+${i}];` : `words[b+${i}]=${r};`));
    this.cycles += registers.length;
    const advance = registers.includes(base) ? '' : `${base}=a+${4 * registers.length}|0;`;
    return guard + moves.join('') + advance;
  }

  miscellaneous(op, d, m) {
    switch ((op >> 8) & 15) {
      case 0:
        return `r13=r13${op & 0x80 ? '-' : '+'}${(op & 127) * 4}|0;`;
      case 2:
        return `${d}=${m}${['<<16>>16', '<<24>>24', '&65535', '&255'][(op >> 6) & 3]};`;
      case 4:
      case 5:
        return this.push(listed(op), op & 0x100);
      case 12:
      case 13:
        return this.pop(listed(op), op & 0x100);
      default:
        if (op === 0xb672) return 'cpu.core.PM=true;';
        return op === 0xbf00 ? '' : this.unknown();
    }
  }

  push(registers, withLink) {
    const guard = `a=r13-${4 * (registers.length + (withLink ? 1 : 0))}|0;`;
    const check = `if(${outsideRam(4)})${this.handBack()}`;
    this.cycles += registers.length;
    const all = withLink ? [...registers, 'r14'] : registers;
    return `${guard}${check}r13=a;${all.map((r, i) => `${ramWord(`a+${4 * i}`)}=${r};`).join('')}`;
  }

  pop(registers, withPc) {
    const length = 4 * registers.length;
    // A negative address is the return from an exception.
    const guard = withPc ? `b=${ramWord(`r13+${length}`)};if(b<0)${this.handBack()}` : '';
    const moves = registers.map((r, i) => `${r}=${ramWord(`r13+${4 * i}`)};`).join('');
    this.cycles += registers.length;
    const rest = `r13=r13+${length + (withPc ? 4 : 0)}|0;${withPc ? this.jumpToB(2, true) : ''}`;
    return guard + moves + rest;
  }

  /** BL, and the barrier and interrupt-mask instructions around every lock. */
  wide(op, second) {
    let code;
    this.next = this.at + 4;
    if (op >> 11 === 30 && (second & 0xd000) === 0xd000) {
      const sign = (op >> 10) & 1;
      const top =
        (sign << 2) | ((((second >> 13) & 1) ^ sign ^ 1) << 1) | (((second >> 11) & 1) ^ sign ^ 1);
      code = `r14=${this.next | 1};`;
      this.returns.push(this.next);
      this.next += signed((top << 22) | ((op & 0x3ff) << 12) | ((second & 0x7ff) << 1), 25);
    } else if (op === 0xf3bf && second === 0x8f5f) {
      code = '';
    } else if (op === 0xf3ef && (second & 0xf0ff) === 0x8010) {
      code = `r${(second >> 8) & 15}=cpu.core.PM?1:0;`;
    } else if (op >> 4 === 0xf38 && second === 0x8810) {
      code = `if(cpu.hasPending())${this.handBack()}cpu.core.PM=(r${op & 15}&1)!==0;`;
    } else {
      return this.unknown();
    }
    this.cycles += 2;
    return code;
  }
}

/** The body of a function of `limit`, which runs from `start` and returns the next address. */
const translate = (memory, start, isFixed) => new Run(memory, start, isFixed).source();

module.exports = { translate };
