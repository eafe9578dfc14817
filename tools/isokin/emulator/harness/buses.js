// The SPI and I2C controllers, wired to the world's chips. Every byte takes its time on the wire.
'use strict';

const { I2CMode } = require('./rp2040');

const FUNCTION_SPI = 1;
const FUNCTION_I2C = 3;
const NO_PIN = 63;
const LONGEST_EXCHANGE = 4096;

const SPI_STATUS = 0x0c;
const DMA_CONTROL = 0x0c;
const I2C_RAW_INTERRUPTS = 0x34;
const I2C_RECEIVED_COUNT = 0x78;
const I2C_TX_EMPTY = 1 << 4;

/** The GPIO that the program has given this function, among those for which `fits` holds. */
const pinFor = (mcu, selected, fits) =>
  mcu.gpio.find((pin) => pin.functionSelect === selected && fits(pin.index))?.index ?? NO_PIN;

/** Tells the world how a bus is set up, if that has changed. */
function announce(bus, opcode, fields) {
  if (String(fields) === bus.announced) return;
  bus.announced = String(fields);
  bus.link.send(opcode, fields);
}

class Spi {
  constructor(chip, link, pins, index) {
    this.mcu = chip.mcu;
    this.clock = chip.clock;
    this.link = link;
    this.pins = pins;
    this.index = index;
    this.port = chip.mcu.spi[index];
    this.answers = [];
    this.steady = { until: 0, changes: 0, answer: 0 };
    this.onByte = () => {};
    const finished = chip.clock.createAlarm(() => {
      const answer = this.answer();
      this.onByte(this.sending, answer);
      this.port.completeTransmit(answer);
    });
    this.port.onTransmit = (byte) => {
      this.sending = byte;
      finished.schedule(8e9 / this.port.clockFrequency);
    };
    chip.skipPolling(
      this.port,
      (offset) => offset === SPI_STATUS,
      () => this.port.busy,
    );
  }

  /** The byte that came in while one went out. All that wait behind it are exchanged with it. */
  answer() {
    if (this.answers.length > 0) return this.answers.pop();
    const { link, steady } = this;
    const promised = this.clock.micros < steady.until && this.pins.changes === steady.changes;
    if (promised && this.sending === 0xff) return steady.answer;

    this.announceSetup();
    const bytes = [this.sending, ...this.port.txFIFO.items, ...this.leftForDma()];
    const reply = link.ask(
      link.wire.SPI_EXCHANGE,
      [this.index, bytes.length],
      bytes,
      2 + bytes.length,
    );
    this.answers = [...reply.subarray(2)].reverse();
    steady.until = this.clock.micros + reply.readUInt16LE(0);
    steady.changes = this.pins.changes;
    steady.answer = this.answers[0];
    return this.answers.pop();
  }

  leftForDma() {
    const feeds = (channel) => channel.active && channel.treq === this.port.dreq.tx;
    const channel = this.mcu.dma.channels.find(feeds);
    if (!channel) return [];
    const length = Math.min(channel.transCount, LONGEST_EXCHANGE);
    return Array.from({ length }, (_, i) => this.mcu.readUint8(channel.readAddr + i));
  }

  announceSetup() {
    // A controller can use every second group of eight GPIOs, in the order MISO, select, SCK, MOSI.
    const pin = (role) =>
      pinFor(
        this.mcu,
        FUNCTION_SPI,
        (gpio) => ((gpio >> 3) & 1) === this.index && (gpio & 3) === role,
      );
    const mode = ((this.port.control0 >> 5) & 2) | ((this.port.control0 >> 7) & 1);
    const hertz = Math.round(this.port.clockFrequency);
    announce(this, this.link.wire.SPI_SETUP, [this.index, pin(2), pin(3), pin(0), mode, hertz]);
  }
}

class I2c {
  constructor(chip, link, index) {
    this.mcu = chip.mcu;
    this.link = link;
    this.index = index;
    this.port = chip.mcu.i2c[index];
    this.address = 0;
    this.written = [];
    this.reading = false;
    this.finished = chip.clock.createAlarm(() => this.then());
    const { port } = this;
    port.onStart = () => this.afterBits(1, () => port.completeStart());
    port.onConnect = (address, mode) => this.afterBits(9, () => this.connect(address, mode));
    port.onWriteByte = (byte) => {
      this.written.push(byte);
      this.afterBits(9, () => port.completeWrite(true));
    };
    port.onReadByte = () => this.afterBits(9, () => port.completeRead(this.read()));
    port.onStop = () => this.afterBits(1, () => this.stop());
    const isStatus = (offset) => offset === I2C_RAW_INTERRUPTS || offset === I2C_RECEIVED_COUNT;
    chip.skipPolling(port, isStatus, () => port.busy);
  }

  get hertz() {
    // The controller adds these cycles to the counts that it is given.
    const { sclHighPeriod, sclLowPeriod, spikelen } = this.port;
    return this.mcu.clkSys / (sclHighPeriod + spikelen + 7 + sclLowPeriod + 1);
  }

  afterBits(count, action) {
    this.then = action;
    this.finished.schedule((count * 1e9) / this.hertz);
  }

  connect(address, mode) {
    const { port } = this;
    const { wire } = this.link;
    const turnsRound = this.written.length > 0 && address === this.address && mode === I2CMode.Read;
    if (!turnsRound) this.finishWriting();
    this.address = address;
    this.reading = false;
    const pin = (role) =>
      pinFor(this.mcu, FUNCTION_I2C, (gpio) => (gpio & 3) === 2 * this.index + role);
    announce(this, wire.I2C_SETUP, [pin(0), pin(1), Math.round(this.hertz)]);
    const status = turnsRound ? wire.ACK : this.transact(address, 0)[0];
    if (status === wire.STUCK) {
      port.arbitrationLost();
      return;
    }
    port.completeConnect(status === wire.ACK);
    // A refusal empties the queue, which the SDK waits to hear and rp2040js does not say.
    if (status === wire.NACK) port.setInterrupts(I2C_TX_EMPTY);
  }

  transact(address, readCount) {
    const { link, written } = this;
    this.written = [];
    return link.ask(link.wire.I2C, [address, written.length, readCount], written, 1 + readCount);
  }

  read() {
    const reply = this.transact(this.address | (this.reading ? this.link.wire.CONTINUED : 0), 1);
    this.reading = true;
    return reply[0] === this.link.wire.ACK ? reply[1] : 0xff;
  }

  finishWriting() {
    if (this.written.length > 0) this.transact(this.address, 0);
  }

  stop() {
    this.finishWriting();
    this.port.completeStop();
  }
}

/** Returns the two SPI buses. */
function connectBuses(chip, link, pins) {
  const spi = [0, 1].map((index) => new Spi(chip, link, pins, index));
  const buses = [...spi, new I2c(chip, link, 0), new I2c(chip, link, 1)];
  const isStatus = (offset) => (offset & 0x3f) === DMA_CONTROL;
  chip.skipPolling(chip.mcu.dma, isStatus, () => buses.some((bus) => bus.port.busy));
  return spi;
}

module.exports = { connectBuses };
