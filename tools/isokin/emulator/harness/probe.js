// Watches the running program from outside and notes what the budgets are worked out from.
// The notes, with times in microseconds on the world's clock:
//   tick             [start, end, time asleep since reset, bytes allocated]
//   tick_allocation  [the tick's start, a line that allocated in it]
//   stall            [start, end] of a long wait for the card
//   heap             [time, live bytes]
//   sample           [time, the time it stands for, whether in a callback, call stack]
'use strict';

const { MicroPython } = require('./micropython');

const STACK_BOTTOM = 0x20040000;
const STACK_TOP = 0x20042000;
const WEIGH_EVERY_NANOS = 100e6;
const STALL_MICROS = 50e3; // an ordinary write keeps a card busy for a few milliseconds
const SAMPLE_EVERY_NANOS = 487e3; // shares no factor with the tick's period

const OWN_FRAME = "(the callback's own frame, which is over 11 words)";

class Probe {
  constructor(chip, link, { heartbeatPin, startMicros, profile }) {
    this.chip = chip;
    this.link = link;
    this.startMicros = startMicros;
    this.python = null;
    /** The scheduled callback now running, if any. */
    this.callback = null;
    this.weighedNanos = -Infinity;
    /** The first and last time that the card has said it is busy, if it last did. */
    this.cardBusy = null;
    chip.every(1e6, () => this.python || this.attach());
    chip.mcu.gpio[heartbeatPin].addListener(() => {
      if (this.callback) this.callback.isTick = true;
    });
    chip.onSleep = () => this.weighHeap();
    if (profile) chip.every(SAMPLE_EVERY_NANOS, () => this.sample());
  }

  get now() {
    return this.startMicros + Math.round(this.chip.clock.micros);
  }

  attach() {
    const { cpu, mcu, memory } = this.chip;
    const python = MicroPython.find(memory);
    if (!python) return;
    this.python = python;
    cpu.fixedBelow = python.table;
    cpu.watchHalf(python.schedulerState);
    const [writeHalf, writeByte] = [mcu.writeUint16.bind(mcu), mcu.writeUint8.bind(mcu)];
    mcu.writeUint16 = (address, value) => {
      if (address === python.schedulerState) this.schedulerChanged((value & 0x8000) !== 0);
      writeHalf(address, value);
    };
    mcu.writeUint8 = (address, value) => {
      if (this.callback && (address - python.table) >>> 0 < python.blockStates.length) {
        this.allocated(python.bytesAllocatedBy(address, value));
      }
      writeByte(address, value);
    };
  }

  /** A tick is a scheduled callback during which the heartbeat changes. */
  schedulerChanged(locked) {
    const { callback, chip, link } = this;
    chip.cpu.watchBytes(this.python.table, locked ? this.python.blockStates.length : 0);
    if (locked) {
      this.callback ??= {
        start: this.now,
        sp: chip.mcu.core.SP,
        slept: chip.sleptNanos,
        bytes: 0,
        sites: new Set(),
        isTick: false,
      };
      return;
    }
    this.callback = null;
    if (!callback?.isTick) return;
    link.note('tick', [
      callback.start,
      this.now,
      Math.round(callback.slept / 1000),
      callback.bytes,
    ]);
    for (const site of callback.sites) link.note('tick_allocation', [callback.start, site]);
  }

  allocated(bytes) {
    if (bytes === 0) return;
    this.callback.bytes += bytes;
    this.callback.sites.add(this.python.callStack(this.callback.sp)[0] ?? OWN_FRAME);
  }

  /** A busy card answers each poll with a zero. */
  cardByte(sent, answer) {
    if (sent === 0xff && answer === 0) {
      (this.cardBusy ??= [this.now, 0])[1] = this.now;
    } else if (this.cardBusy) {
      const [first, last] = this.cardBusy;
      this.cardBusy = null;
      if (last - first >= STALL_MICROS) this.link.note('stall', [first, this.now]);
    }
  }

  /** While the program sleeps, no collection is under way. */
  weighHeap() {
    const { clock, mcu } = this.chip;
    if (!this.python || clock.nanos - this.weighedNanos < WEIGH_EVERY_NANOS) return;
    this.weighedNanos = clock.nanos;
    this.link.note('heap', [this.now, this.python.liveBytes(mcu.core.registers)]);
    this.weighStack();
  }

  /** The stack grows down through zeros, toward the top of the heap. What is dead is wiped again. */
  weighStack() {
    const { mcu } = this.chip;
    let address = STACK_BOTTOM;
    while (address < mcu.core.SP && mcu.readUint32(address) === 0) address += 4;
    this.link.note('stack', [this.now, STACK_TOP - address]);
    for (; address < mcu.core.SP; address += 4) mcu.writeUint32(address, 0);
  }

  sample() {
    if (!this.python || this.chip.mcu.core.waiting) return;
    const { callback, python } = this;
    const stack = python.callStack(callback?.sp);
    if (python.isCollecting()) stack.unshift('(garbage collection)');
    this.link.note('sample', [this.now, SAMPLE_EVERY_NANOS / 1000, callback !== null, stack]);
  }
}

module.exports = { Probe };
