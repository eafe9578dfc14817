// The processor: rp2040js's core, with the code that runs most often translated to WebAssembly.
'use strict';

const { FLASH, NOT_MEMORY, RAM, SLOTS, STATE, offsetOf } = require('./memory');
const { WORDS, inBuffer, stateWord, translate } = require('./thumb');
const { code, instantiate } = require('./wasm');

const VISITS_BEFORE_TRANSLATING = 100;
// Runs are compiled many at a time: a module for each would be slow to make and scattered in memory.
const VISITS_BEFORE_COMPILING = 20000;
const AT = Object.fromEntries(WORDS.map((name, index) => [name, index]));
const UNTRANSLATABLE = NOT_MEMORY | 1;

const newBatch = () => ({ trees: new Map(), covered: new Set(), visits: 0 });

/** Goes from one translated run to the next, until there is none or the cycles are spent. */
function dispatcher() {
  const { add, and, block, branch, callTable, ge, load, loop, lt, or, set, shl, when } = code;
  const word = (name) => load('word', stateWord(name));
  const body = [
    when(or(and('pc', UNTRANSLATABLE), ge(word('cycles'), word('limit'))), branch('end')),
    set('slot', load('word', add(shl(inBuffer('pc'), 1), SLOTS))),
    when(lt('slot', 1), branch('end')),
    set('pc', callTable('slot')),
    branch('next'),
  ];
  return [set('pc', and(word('r15'), -2)), block('end', loop('next', body)), 'pc'];
}

class Cpu {
  constructor(mcu, memory) {
    const { buffer } = memory.shared;
    this.core = mcu.core;
    this.memory = memory;
    this.state = new Int32Array(buffer, STATE, WORDS.length);
    this.core.registers = new Uint32Array(buffer, STATE, 16);
    /** Code below this address never changes. The image copies some of its own to RAM. */
    this.fixedBelow = RAM;
    /** Functions that stand in for routines of the boot ROM, by address. */
    this.traps = new Map();
    // For each half-word of memory: its run's index in the table, or minus its visits so far.
    this.slots = new Int32Array(buffer, SLOTS);
    this.imports = {
      memory: memory.shared,
      table: new WebAssembly.Table({ element: 'anyfunc', initial: 1 }),
      read: (offset) => mcu.sio.readUint32(offset),
      write: (offset, value) => mcu.sio.writeUint32(offset, value >>> 0),
    };
    this.batch = newBatch();
    [this.dispatch] = instantiate([dispatcher()], this.imports);
  }

  /** Makes stores to this half-word go through rp2040js, where they can be seen. */
  watchHalf(address) {
    this.state[AT.watchedHalf] = address;
  }

  /** The same for stores of single bytes to a range. */
  watchBytes(address, count) {
    this.state[AT.watchedBytes] = address;
    this.state[AT.watchedCount] = count;
  }

  /** Runs translated code for about `limit` cycles, or until it ends. Returns the cycles spent. */
  sprint(limit) {
    const { core, state } = this;
    state[AT.n] = core.N ? -1 : 0;
    state[AT.z] = core.Z ? 0 : 1;
    state[AT.c] = core.C ? 1 : 0;
    state[AT.v] = core.V ? -1 : 0;
    state[AT.primask] = core.PM ? 1 : 0;
    state[AT.interruptPending] =
      core.pendingInterrupts & core.enabledInterrupts || +core.pendingPendSV;
    state[AT.cycles] = 0;
    state[AT.limit] = limit;
    let pc;
    do {
      pc = this.dispatch();
      state[AT.r15] = pc & -2;
    } while ((pc & UNTRANSLATABLE) === 0 && this.visit(pc));
    core.N = state[AT.n] < 0;
    core.Z = state[AT.z] === 0;
    core.C = state[AT.c] !== 0;
    core.V = state[AT.v] < 0;
    core.PM = state[AT.primask] !== 0;
    return state[AT.cycles];
  }

  /** Runs one instruction of any kind. Returns the cycles spent. */
  step() {
    const pc = this.core.PC & -2;
    const trap = pc < FLASH && this.traps.get(pc);
    if (!trap) return this.core.executeInstruction();
    trap(this.core.registers);
    this.core.PC = this.core.LR & -2;
    return 1;
  }

  /** Counts a visit to the code at `pc`. Returns whether more code has just been translated. */
  visit(pc) {
    const index = offsetOf(pc) >> 1;
    if (this.slots[index] > 0) return false;
    if (this.slots[index] > -VISITS_BEFORE_TRANSLATING) {
      this.slots[index] -= 1;
      return false;
    }
    const isFixed = (address) => address < this.fixedBelow && !this.traps.has(address);
    if (!isFixed(pc)) return false;
    const { batch } = this;
    if (!batch.covered.has(pc)) {
      const { tree, addresses } = translate(this.memory, pc, isFixed);
      batch.trees.set(index, tree);
      for (const address of addresses) batch.covered.add(address);
    }
    if (++batch.visits < VISITS_BEFORE_COMPILING) return false;
    this.compileBatch();
    return true;
  }

  compileBatch() {
    const { batch, slots } = this;
    const { table } = this.imports;
    for (const address of batch.covered) {
      // The middle of a run becomes a run of its own only if other code often jumps there.
      slots[offsetOf(address) >> 1] = Math.max(slots[offsetOf(address) >> 1], 0);
    }
    const runs = instantiate([...batch.trees.values()], this.imports);
    const first = table.grow(runs.length);
    [...batch.trees.keys()].forEach((index, i) => {
      table.set(first + i, runs[i]);
      slots[index] = first + i;
    });
    this.batch = newBatch();
  }
}

module.exports = { Cpu };
