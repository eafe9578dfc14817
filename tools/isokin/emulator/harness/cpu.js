// The processor: rp2040js's core, with the code that runs most often translated to JavaScript.
'use strict';

const { FLASH, NOT_MEMORY, RAM, offsetOf } = require('./memory');
const { translate } = require('./thumb');

const VISITS_BEFORE_TRANSLATING = 100;
const CYCLES = 4; // in `state`, after the four flags

class Cpu {
  constructor(mcu, memory) {
    this.core = mcu.core;
    this.sio = mcu.sio;
    this.memory = memory;
    this.registers = new Int32Array(mcu.core.registers.buffer);
    this.state = new Int32Array(5);
    /** Stores that must go through rp2040js: a half-word's address; a first byte and a length. */
    this.watch = new Int32Array(3);
    /** Code below this address never changes. The image copies some of its own to RAM. */
    this.fixedBelow = RAM;
    /** Functions that stand in for routines of the boot ROM, by address. */
    this.traps = new Map();
    this.translated = [null];
    // For each half-word of memory: its index in `translated`, or minus its visits so far.
    this.slots = new Int32Array(memory.halves.length);
  }

  hasPending() {
    const { core } = this;
    return (core.pendingInterrupts & core.enabledInterrupts) !== 0 || core.pendingPendSV;
  }

  /** Runs translated code for about `limit` cycles, or until it ends. Returns the cycles spent. */
  sprint(limit) {
    const { core, state, slots, translated } = this;
    let pc = this.registers[15] & -2;
    state[0] = core.N ? -1 : 0;
    state[1] = core.Z ? 0 : 1;
    state[2] = core.C ? 1 : 0;
    state[3] = core.V ? -1 : 0;
    state[CYCLES] = 0;
    while ((pc & (NOT_MEMORY | 1)) === 0 && state[CYCLES] < limit) {
      const slot = slots[offsetOf(pc) >> 1];
      if (slot > 0) pc = translated[slot](limit);
      else if (!this.visit(pc)) break;
    }
    this.registers[15] = pc & -2;
    core.N = state[0] < 0;
    core.Z = state[1] === 0;
    core.C = state[2] !== 0;
    core.V = state[3] < 0;
    return state[CYCLES];
  }

  /** Runs one instruction of any kind. Returns the cycles spent. */
  step() {
    const pc = this.registers[15] & -2;
    const trap = pc < FLASH && this.traps.get(pc);
    if (!trap) return this.core.executeInstruction();
    trap(this.core.registers);
    this.core.PC = this.core.LR & ~1;
    return 1;
  }

  isFixed(address) {
    return address < this.fixedBelow && !this.traps.has(address);
  }

  /** Counts a visit to untranslated code. Returns whether it has now been translated. */
  visit(pc) {
    const index = offsetOf(pc) >> 1;
    if (this.slots[index] > -VISITS_BEFORE_TRANSLATING) {
      this.slots[index] -= 1;
      return false;
    }
    if (!this.isFixed(pc)) return false;
    this.slots[index] = this.translated.push(this.compile(pc)) - 1;
    return true;
  }

  compile(pc) {
    const body = translate(this.memory, pc, (address) => this.isFixed(address));
    const names =
      'const {registers,state,watch}=owner,{bytes,halves,words}=owner.memory,cpu=owner;';
    return new Function('owner', `'use strict';${names}return (function(limit){${body}});`)(this);
  }
}

module.exports = { Cpu };
