// The USB serial console, with a computer always attached.
'use strict';

const fs = require('node:fs');
const { USBCDC } = require('./rp2040');

const CTRL_C = 3;
const POLL_NANOS = 1e6;

/** What the board prints goes to the world, and Ctrl-C comes from it. */
function connectConsole(chip, link) {
  const usb = new USBCDC(chip.mcu.usbCtrl);
  const decoder = new TextDecoder();
  usb.onSerialData = (bytes) => link.note('console', decoder.decode(bytes, { stream: true }));
  link.onInterrupt = () => usb.sendSerialByte(CTRL_C);
  return usb;
}

/**
 * Also joins the console to a terminal, given by its path. Whatever is at the
 * other end keeps real time, so the chip is then never allowed to run ahead of it.
 */
function connectTerminal(chip, usb, path) {
  const { O_RDWR, O_NONBLOCK, O_NOCTTY } = fs.constants;
  const terminal = fs.openSync(path, O_RDWR | O_NONBLOCK | O_NOCTTY);
  const toWorld = usb.onSerialData;
  usb.onSerialData = (bytes) => {
    toWorld(bytes);
    unlessBlocked(() => fs.writeSync(terminal, bytes));
  };
  const typed = Buffer.alloc(64);
  const never = new Int32Array(new SharedArrayBuffer(4));
  let dueMillis = performance.now();
  chip.every(POLL_NANOS, () => {
    const now = performance.now();
    dueMillis = Math.max(dueMillis + POLL_NANOS / 1e6, now - 10);
    if (dueMillis > now) Atomics.wait(never, 0, 0, dueMillis - now);
    while (usb.initialized && usb.txFIFO.size - usb.txFIFO.itemCount >= typed.length) {
      const count = unlessBlocked(() => fs.readSync(terminal, typed));
      if (!count) break;
      // All but the last byte go straight into the queue, so that they share one USB packet.
      for (const byte of typed.subarray(0, count - 1)) usb.txFIFO.push(byte);
      usb.sendSerialByte(typed[count - 1]);
    }
  });
}

function unlessBlocked(action) {
  try {
    return action();
  } catch (error) {
    if (error.code !== 'EAGAIN') throw error;
    return 0;
  }
}

module.exports = { connectConsole, connectTerminal };
