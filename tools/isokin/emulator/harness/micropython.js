// Reads MicroPython's own state out of the emulated RAM: no symbols, and no help from the program.
// The layouts are those of v1.28's py/mpstate.h, py/gc.c, py/bc.h and py/qstr.h on the rp2 port.
'use strict';

const { FLASH, RAM, RAM_BYTES } = require('./memory');

const BLOCK_BYTES = 16;
const [FREE, HEAD, TAIL] = [0, 1, 2];
const STACK_TOP = RAM + RAM_BYTES;
const VECTOR_TABLE = FLASH + 0x100;

// In mp_state_ctx: from its start, and from the heap's description.
const GC_LOCK = 8;
const NLR_TOP = 20;
const LAST_QSTR_POOL = 36;
const SCHEDULER_STATE = -144;

const NLR_SAVED_SP = 44;
const FRAME_HEADER_BYTES = 20;

const inRam = (address) => address >= RAM && address < STACK_TOP && (address & 3) === 0;

class MicroPython {
  /** The interpreter's state, or null until it has set up its heap. */
  static find(memory) {
    for (let area = RAM; area < RAM + 0x20000; area += 4) {
      const [table, length, finalisers, pool, end] = [0, 4, 8, 12, 16].map((i) =>
        memory.word(area + i),
      );
      const isHeap =
        inRam(end) &&
        length > 0 &&
        finalisers === table + length + 1 &&
        end - pool === length * 4 * BLOCK_BYTES;
      if (!isHeap) continue;
      let context = area;
      while (context > RAM && memory.word(context) !== memory.word(VECTOR_TABLE)) context -= 4;
      return new MicroPython(memory, { area, context, table, length, pool, end });
    }
    return null;
  }

  constructor(memory, { area, context, table, length, pool, end }) {
    Object.assign(this, { memory, context, table, pool, end });
    this.blockStates = memory.slice(table, length);
    /** Negative while a scheduled callback, such as a soft timer's, is running. */
    this.schedulerState = area + SCHEDULER_STATE;
  }

  isCollecting() {
    return (this.memory.half(this.context + GC_LOCK) & 1) !== 0;
  }

  /** The bytes that a store of `value` to this byte of the allocation table hands out. */
  bytesAllocatedBy(address, value) {
    const before = this.memory.byte(address);
    const taken = (shift) => ((before >> shift) & 3) === FREE && ((value >> shift) & 3) !== FREE;
    return [0, 2, 4, 6].filter(taken).length * BLOCK_BYTES;
  }

  /** What a garbage collection at this instant would keep. It changes nothing. */
  liveBytes(registers) {
    const { memory, pool, end, blockStates } = this;
    const stateOf = (block) => (blockStates[block >> 2] >> (2 * (block & 3))) & 3;
    const seen = new Uint8Array(blockStates.length * 4);
    const unread = [this.context, this.schedulerState, registers[13], STACK_TOP];
    let live = 0;
    const reach = (pointer) => {
      if (pointer < pool || pointer >= end || pointer % BLOCK_BYTES !== 0) return;
      const head = (pointer - pool) / BLOCK_BYTES;
      if (seen[head] || stateOf(head) !== HEAD) return;
      seen[head] = 1;
      let blocks = 1;
      while (stateOf(head + blocks) === TAIL) blocks += 1;
      live += blocks * BLOCK_BYTES;
      unread.push(pointer, pointer + blocks * BLOCK_BYTES);
    };
    registers.forEach(reach);
    while (unread.length > 0) {
      const last = unread.pop();
      for (let address = unread.pop(); address < last; address += 4) reach(memory.word(address));
    }
    return live;
  }

  /**
   * The Python functions being run, innermost first, each as "file:line name".
   * Only those called since the stack pointer was `stackLimit` are given.
   */
  callStack(stackLimit = STACK_TOP) {
    const { memory } = this;
    const handlers = [];
    for (let at = memory.word(this.context + NLR_TOP); inRam(at); at = memory.word(at))
      handlers.push(at);
    this.framePlace ??= this.findFramePlace(handlers);
    const inner = handlers.filter((handler) => handler < stackLimit);
    const frames = new Set(inner.map((handler) => memory.word(handler + (this.framePlace ?? 0))));
    return [...frames].filter((frame) => this.isFrame(frame)).map((frame) => this.describe(frame));
  }

  /**
   * The bytecode interpreter pushes an exception handler for each call. The call's frame is in a
   * register saved there, or on the stack just below, as the compiler chose. The outermost call
   * shows which, since it has no caller's frame to be mistaken for its own.
   */
  findFramePlace(handlers) {
    for (const handler of [...handlers].reverse()) {
      const bottom = this.memory.word(handler + NLR_SAVED_SP);
      for (let place = handler + NLR_SAVED_SP; inRam(bottom) && place >= bottom; place -= 4) {
        if (this.isFrame(this.memory.word(place))) return place - handler;
      }
    }
    return undefined;
  }

  isFrame(frame) {
    if (!inRam(frame)) return false;
    const { memory } = this;
    const [fun, ip, sp] = [0, 4, 8].map((offset) => memory.word(frame + offset));
    const depth = (sp - frame - FRAME_HEADER_BYTES) / 4;
    if (fun < this.pool || fun >= this.end || depth < -1 || depth >= memory.half(frame + 12))
      return false;
    return (ip - memory.word(fun + 12)) >>> 0 < 0x10000;
  }

  describe(frame) {
    const { memory } = this;
    const fun = memory.word(frame);
    const names = memory.word(memory.word(fun + 4) + 8);
    let at = memory.word(fun + 12);
    const run = () => {
      const bytes = [];
      do bytes.push(memory.byte(at++));
      while (bytes.at(-1) & 0x80);
      return bytes;
    };
    const sum = (bytes, part) => bytes.reduce((total, byte, i) => total + part(byte, i), 0);
    const argumentCount = sum(run(), (byte, i) =>
      i === 0 ? byte & 3 : ((byte & 4) << (i - 1)) + (((byte >> 3) & 1) << (i - 1)),
    );
    const sizes = run();
    const linesEnd = at + sum(sizes, (byte, i) => ((byte >> 1) & 63) << (6 * i));
    const code = linesEnd + sum(sizes, (byte, i) => (byte & 1) << i);
    const name = run().reduce((value, byte) => (value << 7) | (byte & 127), 0);
    for (let i = 0; i < argumentCount; i++) run();
    const line = this.lineAt(memory.word(frame + 4) - code, at, linesEnd);
    return `${this.text(memory.half(names))}:${line} ${this.text(memory.half(names + 2 * name))}`;
  }

  lineAt(offset, at, end) {
    let line = 1;
    while (at < end) {
      const byte = this.memory.byte(at++);
      offset -= byte & (byte & 0x80 ? 15 : 31);
      if (offset < 0) break;
      line += byte & 0x80 ? ((byte & 0x70) << 4) | this.memory.byte(at++) : byte >> 5;
    }
    return line;
  }

  /** The interned string of this number. */
  text(qstr) {
    const { memory } = this;
    const firstOf = (pool) => memory.word(pool + 4) & 0x7fffffff;
    let pool = memory.word(this.context + LAST_QSTR_POOL);
    while (qstr < firstOf(pool)) pool = memory.word(pool);
    const index = qstr - firstOf(pool);
    const length = memory.byte(memory.word(pool + 20) + index);
    return Buffer.from(memory.slice(memory.word(pool + 24 + 4 * index), length)).toString();
  }
}

module.exports = { MicroPython };
