// Boot ROM, flash and RAM in one buffer, so that translated code reaches all three cheaply.
'use strict';

const FLASH = 0x10000000;
const FLASH_BYTES = 2 * 1024 * 1024;
const RAM = 0x20000000;
const RAM_BYTES = 264 * 1024;
const ROM_BYTES = 16 * 1024;

// An address with any of these bits set is a peripheral's.
const NOT_MEMORY = 0xcfe00000 | 0;

/** Where an address lies in the buffer: ROM, flash and RAM get 2 MiB each. */
const offsetOf = (address) => (address & 0x1fffff) | ((address >>> 7) & 0x600000);

// The buffer also holds the processor's state, and after all memory a word for each half-word of it.
const STATE = 0x100000;
const SLOTS = 0x800000;
const WASM_PAGE_BYTES = 0x10000;

class Memory {
  constructor(rom, flash) {
    this.shared = new WebAssembly.Memory({ initial: (3 * SLOTS) / WASM_PAGE_BYTES });
    const { buffer } = this.shared;
    this.bytes = new Uint8Array(buffer);
    this.halves = new Uint16Array(buffer);
    this.words = new Int32Array(buffer);
    this.rom = new Uint32Array(buffer, 0, ROM_BYTES / 4);
    this.flash = new Uint8Array(buffer, offsetOf(FLASH), FLASH_BYTES);
    this.ram = new Uint8Array(buffer, offsetOf(RAM), RAM_BYTES);
    this.bytes.set(rom);
    this.flash.set(flash);
  }

  /** Makes an rp2040js chip use this memory in place of its own. */
  lendTo(mcu) {
    const view = ({ buffer, byteOffset, length }) => new DataView(buffer, byteOffset, length);
    mcu.bootrom = this.rom;
    mcu.flash = this.flash;
    mcu.flashView = view(this.flash);
    mcu.sram = this.ram;
    mcu.sramView = view(this.ram);
  }

  byte(address) {
    return this.bytes[offsetOf(address)];
  }

  half(address) {
    return this.halves[offsetOf(address) >> 1];
  }

  word(address) {
    return this.words[offsetOf(address) >> 2];
  }

  slice(address, length) {
    return this.bytes.subarray(offsetOf(address), offsetOf(address) + length);
  }
}

module.exports = { FLASH, NOT_MEMORY, RAM, RAM_BYTES, SLOTS, STATE, Memory, offsetOf };
