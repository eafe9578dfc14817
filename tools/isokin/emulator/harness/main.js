// One life of an emulated Pico, from reset to reset, as a board of the simulated world.
// emulator/pico.py gives the arguments: the folder that holds node_modules, and settings as JSON.
'use strict';

const fs = require('node:fs');
const { connectBuses } = require('./buses');
const { Chip, Crash } = require('./chip');
const { Link, Stopped } = require('./link');
const { Memory } = require('./memory');
const { Pins } = require('./pins');
const { Probe } = require('./probe');
const { connectConsole, connectTerminal } = require('./serial');

const [REASON_TIMER, REASON_FORCED] = [1, 2];

/** The file system's part of the flash is the world's, so that it outlasts resets and power cuts. */
function connectFlash(chip, link, { start, length }) {
  const { wire } = link;
  const { flash } = chip.memory;
  const block = wire.FLASH_BLOCK;
  for (let offset = 0; offset < length; offset += block) {
    flash.set(link.ask(wire.FLASH_READ, [offset, block], [], block), start + offset);
  }
  const check = (address, count) => {
    if (address < start || address + count > start + length)
      throw new Crash('a flash write outside the file system');
  };
  chip.replaceRomRoutine('RE', ([address, count]) => {
    check(address, count);
    for (let at = address; at < address + count; at += block) {
      flash.fill(0xff, at, at + block);
      link.send(wire.FLASH_ERASE, [at - start]);
      chip.clock.tick(wire.FLASH_ERASE_US * 1000);
    }
  });
  chip.replaceRomRoutine('RP', ([address, source, count]) => {
    check(address, count);
    const data = chip.memory.slice(source, count);
    data.forEach((byte, i) => (flash[address + i] &= byte));
    link.send(wire.FLASH_PROGRAM, [address - start, count], data);
    chip.clock.tick(count * wire.FLASH_PROGRAM_US_PER_BYTE * 1000);
  });
  // These talk to a flash chip that is not emulated: connect it, leave and enter XIP, flush the cache.
  for (const code of ['IF', 'EX', 'FC', 'CX']) chip.replaceRomRoutine(code, () => {});
}

function connectWatchdog({ watchdog }, link, resetBy) {
  const { wire } = link;
  watchdog.reason =
    { [wire.BY_WATCHDOG]: REASON_TIMER, [wire.BY_SOFTWARE]: REASON_FORCED }[resetBy] ?? 0;
  watchdog.onWatchdogTrigger = () => {
    link.send(wire.RESET, [
      watchdog.reason === REASON_FORCED ? wire.BY_SOFTWARE : wire.BY_WATCHDOG,
    ]);
    link.stop();
  };
}

function main(settings) {
  const chip = new Chip(
    new Memory(fs.readFileSync(settings.rom), fs.readFileSync(settings.program)),
    settings.translate,
  );
  const link = new Link(settings, chip.clock);
  try {
    connectFlash(chip, link, settings.fileSystem);
    connectWatchdog(chip, link, settings.resetBy);
    const probe = new Probe(chip, link, settings);
    const spi = connectBuses(chip, link, new Pins(chip, link, settings.pulsePin));
    spi[settings.cardBus].onByte = (sent, answer) => probe.cardByte(sent, answer);
    const usb = connectConsole(chip, link);
    if (settings.terminal !== null) connectTerminal(chip, usb, settings.terminal);
    chip.run();
  } catch (error) {
    const crashed = error instanceof Crash || error instanceof WebAssembly.RuntimeError;
    if (crashed) console.error(`\nThe emulated processor stopped on ${error.message}.`);
    else if (!(error instanceof Stopped)) throw error;
  }
  link.flush();
}

main(JSON.parse(process.argv[3]));
