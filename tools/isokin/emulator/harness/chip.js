// An RP2040 from power-on until its next reset: the clock, the processor, flash and the watchdog.
'use strict';

const { RP2040 } = require('./rp2040');
const { Cpu } = require('./cpu');
const { FLASH, RAM, RAM_BYTES } = require('./memory');

const WATCHDOG = 0x40058000;
const ROM_FUNCTION_TABLE = 0x14;
const POLLS_BEFORE_SKIPPING = 4;

/** The emulated program did what would stop a real chip. */
class Crash extends Error {}

class Chip {
  constructor(memory, translating) {
    this.memory = memory;
    this.mcu = new RP2040();
    this.clock = this.mcu.clock;
    this.cpu = new Cpu(this.mcu, memory);
    this.translating = translating;
    this.sleptNanos = 0;
    this.onSleep = () => {};
    this.watchdog = this.mcu.findPeripheral(WATCHDOG);
    memory.lendTo(this.mcu);
    this.catchFaults();
    // Start at the second-stage loader, where the boot ROM goes once it has found an image.
    this.mcu.core.SP = RAM + RAM_BYTES;
    this.mcu.core.PC = FLASH;
  }

  catchFaults() {
    const { mcu } = this;
    const crash = (what) => {
      throw new Crash(`${what}, near address 0x${mcu.core.PC.toString(16)}`);
    };
    mcu.onBreak = () => crash('a breakpoint or a panic');
    mcu.logger = {
      debug() {},
      warn() {}, // registers that rp2040js leaves out; the start-up code touches many
      error: (part, message) => crash(message),
      info(part, message) {
        // rp2040js only logs SEV. On the chip it makes the next WFE fall through.
        if (message === 'SEV') mcu.core.eventRegistered = true;
      },
    };
  }

  /** Calls `action` every `nanos`. */
  every(nanos, action) {
    const alarm = this.clock.createAlarm(() => {
      alarm.schedule(nanos);
      action();
    });
    alarm.schedule(nanos);
  }

  /** Replaces the boot ROM's routine of this two-letter code. `routine` is given the registers. */
  replaceRomRoutine(code, routine) {
    const { memory } = this;
    const wanted = code.charCodeAt(0) | (code.charCodeAt(1) << 8);
    for (let entry = memory.half(ROM_FUNCTION_TABLE); memory.half(entry); entry += 4) {
      if (memory.half(entry) === wanted) this.cpu.traps.set(memory.half(entry + 2) & ~1, routine);
    }
  }

  /**
   * Lets time pass at once, still counted as busy, while the program does nothing but poll
   * `peripheral` for the end of a transfer. That can only come with the clock's next alarm.
   */
  skipPolling(peripheral, isStatus, isTransferring) {
    const read = peripheral.readUint32.bind(peripheral);
    const write = peripheral.writeUint32.bind(peripheral);
    let polls = 0;
    let last = 0;
    peripheral.readUint32 = (offset) => {
      const value = read(offset);
      polls = isStatus(offset) && value === last ? polls + 1 : 0;
      last = value;
      if (polls < POLLS_BEFORE_SKIPPING || !isTransferring()) return value;
      this.clock.tick(this.clock.nanosToNextAlarm);
      return read(offset);
    };
    peripheral.writeUint32 = (offset, value) => {
      polls = 0;
      write(offset, value);
    };
  }

  /** Runs until something throws. At least one alarm must always be pending. */
  run() {
    for (;;) this.advance();
  }

  advance() {
    const { clock, cpu, mcu } = this;
    const { core } = mcu;
    if (core.waiting) {
      this.onSleep();
      const nanos = clock.nanosToNextAlarm;
      this.sleptNanos += nanos;
      clock.tick(nanos);
      return;
    }
    const cycleNanos = 1e9 / mcu.clkSys;
    if (this.translating && !core.interruptsUpdated) {
      clock.tick(cpu.sprint(Math.min(clock.nanosToNextAlarm / cycleNanos, 1e6) | 0) * cycleNanos);
    }
    clock.tick(cpu.step() * cycleNanos);
  }
}

module.exports = { Chip, Crash };
