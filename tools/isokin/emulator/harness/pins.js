// The GPIO pins: levels and PWM duties going out, levels and the gas meter's pulses coming in.
'use strict';

const { GPIOPinState } = require('./rp2040');

const FUNCTION_PWM = 4;
const IO_BANK = 0x40014000;
const SIO_GPIO_IN = 0x04;
const LOOK_EVERY_NANOS = 10e6;
const FRESH_FOR_NANOS = 1e6;

class Pins {
  constructor(chip, link, pulsePin) {
    this.mcu = chip.mcu;
    this.clock = chip.clock;
    this.link = link;
    this.meter = new Meter(chip, pulsePin);
    /** Counts every change of an output. */
    this.changes = 0;
    this.looked = { nanos: -Infinity, changes: 0 };
    // What the world last heard of each pin: an opcode, or a duty as its negative less one.
    this.told = this.mcu.gpio.map(() => link.wire.RELEASE);

    for (const pin of this.mcu.gpio) pin.addListener(() => this.report(pin));
    after(this.mcu.findPeripheral(IO_BANK), 'writeUint32', () => this.reportAll());
    this.averagePwm();
    chip.every(LOOK_EVERY_NANOS, () => this.meter.catchUp(this.look(), LOOK_EVERY_NANOS));
    const read = this.mcu.sio.readUint32.bind(this.mcu.sio);
    this.mcu.sio.readUint32 = (offset) => {
      if (offset === SIO_GPIO_IN && this.isStale()) this.look();
      return read(offset);
    };
  }

  /** The world takes a duty, so the thousands of edges a second need not be made. */
  averagePwm() {
    for (const slice of this.mcu.pwm.channels) {
      for (const alarm of [slice.alarmA, slice.alarmB, slice.alarmBottom]) alarm.enable = false;
    }
    after(this.mcu.pwm, 'writeUint32', () => {
      for (const slice of this.mcu.pwm.channels) slice.updateDoubleBuffered();
      this.reportAll();
    });
  }

  duty(gpio) {
    const slice = this.mcu.pwm.channels[(gpio >> 1) & 7];
    const level = gpio & 1 ? slice.cc >>> 16 : slice.cc & 0xffff;
    // A slice that is stopped keeps its pins wherever they were.
    const high =
      slice.csr & 1 ? Math.min(level / (slice.top + 1), 1) : +(slice.timer.counter < level);
    return Math.round(65535 * (slice.csr & (4 << (gpio & 1)) ? 1 - high : high));
  }

  reportAll() {
    for (const pin of this.mcu.gpio) this.report(pin);
  }

  report(pin) {
    const { wire } = this.link;
    let state = wire.RELEASE;
    if (pin.functionSelect === FUNCTION_PWM) state = -1 - this.duty(pin.index);
    else if (pin.outputEnable) state = pin.outputValue ? wire.DRIVE_HIGH : wire.DRIVE_LOW;
    if (state === this.told[pin.index]) return;
    this.told[pin.index] = state;
    this.changes += 1;
    if (state < 0) this.link.send(wire.PWM, [pin.index, -1 - state]);
    else this.link.send(state + pin.index);
  }

  isStale() {
    const { nanos, changes } = this.looked;
    return changes !== this.changes || this.clock.nanos - nanos > FRESH_FOR_NANOS;
  }

  /** Sets every input from the world. Returns the gas meter's count. */
  look() {
    const reply = this.link.ask(this.link.wire.INPUTS, [], [], 24);
    const [high, low] = [reply.readUInt32LE(0), reply.readUInt32LE(8)];
    this.looked = { nanos: this.clock.nanos, changes: this.changes };
    for (const pin of this.mcu.gpio) {
      if (pin === this.meter.pin) continue;
      const own = pin.value;
      const level =
        own !== GPIOPinState.Low &&
        !((low >> pin.index) & 1) &&
        (own === GPIOPinState.High ||
          own === GPIOPinState.InputPullUp ||
          !!((high >> pin.index) & 1));
      if (level !== pin.rawInputValue) pin.setInputValue(level);
    }
    return reply.readUInt32LE(16);
  }
}

/** Makes the meter's pulses as edges on its pin, and keeps the PIO in step with them. */
class Meter {
  constructor(chip, gpio) {
    this.pin = chip.mcu.gpio[gpio];
    this.pio = new PioClock(chip);
    this.counted = null;
    this.edgesOwed = 0;
    this.edgeNanos = 0;
    this.alarm = chip.clock.createAlarm(() => this.edge());
  }

  /** Spreads the pulses that the world has newly counted over the next `nanos`. */
  catchUp(count, nanos) {
    this.pio.catchUp();
    this.edgesOwed += 2 * (count - (this.counted ?? count));
    this.counted = count;
    if (this.edgesOwed === 0) return;
    this.edgeNanos = nanos / this.edgesOwed;
    this.alarm.schedule(this.edgeNanos / 2);
  }

  edge() {
    this.pio.catchUp();
    this.pin.setInputValue(!this.pin.rawInputValue);
    if (--this.edgesOwed > 0) this.alarm.schedule(this.edgeNanos);
  }
}

/**
 * Steps the state machines on the emulated clock, where rp2040js uses the host's. They are brought
 * up to date whenever the program or a pulse could tell the difference.
 */
class PioClock {
  constructor(chip) {
    this.mcu = chip.mcu;
    this.clock = chip.clock;
    this.machines = this.mcu.pio.flatMap((pio) =>
      pio.machines.map((machine) => ({ machine, nanos: 0, cycles: 0 })),
    );
    for (const pio of this.mcu.pio) {
      pio.run = () => {};
      for (const method of ['readUint32', 'writeUint32']) before(pio, method, () => this.catchUp());
    }
  }

  catchUp() {
    const now = this.clock.nanos;
    for (const track of this.machines) {
      const { machine } = track;
      const cycleNanos =
        (((machine.clockDivInt || 65536) + machine.clockDivFrac / 256) * 1e9) / this.mcu.clkSys;
      for (;;) {
        // This includes the delay after a wait that has ended since the last call.
        track.nanos += Math.max(machine.cycles - track.cycles, 0) * cycleNanos;
        track.cycles = machine.cycles;
        if (!machine.enabled || machine.waiting) track.nanos = now;
        if (track.nanos >= now) break;
        machine.step();
      }
    }
  }
}

function before(object, method, action) {
  const original = object[method].bind(object);
  object[method] = (first, second) => {
    action();
    return original(first, second);
  };
}

function after(object, method, action) {
  const original = object[method].bind(object);
  object[method] = (first, second) => {
    original(first, second);
    action();
  };
}

module.exports = { Pins };
