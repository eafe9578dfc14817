// The board's end of the world's protocol (simulator/wire.py).
'use strict';

const fs = require('node:fs');

const WIDTHS = { B: 1, H: 2, I: 4 };
const BUFFER_BYTES = 0xffff;
const FLUSH_ABOVE = 0x8000;

/** The world has cut the power or ended the session, or the chip has reset itself. */
class Stopped extends Error {}

class Link {
  /** `wire` holds the protocol's constants. */
  constructor({ wire, readFd, writeFd }, clock) {
    Object.assign(this, { wire, readFd, writeFd });
    this.clock = clock;
    this.batch = Buffer.alloc(BUFFER_BYTES);
    this.length = 2;
    this.reply = Buffer.alloc(BUFFER_BYTES);
    this.toldMicros = 0;
    this.stopped = false;
    this.onInterrupt = () => {};
  }

  /** Queues a message, after the time that has passed since the last one. */
  send(opcode, fields = [], payload = []) {
    const elapsed = Math.floor(this.clock.micros) - this.toldMicros;
    if (elapsed > 0 && !this.stopped) {
      this.toldMicros += elapsed;
      this.append(this.wire.ELAPSE, [elapsed], []);
    }
    this.append(opcode, fields, payload);
  }

  append(opcode, fields, payload) {
    if (this.length + payload.length > FLUSH_ABOVE) this.flush();
    this.batch[this.length++] = opcode;
    fields.forEach((value, index) => {
      const width = WIDTHS[this.wire.FIELDS[opcode][index + 1]];
      this.length = this.batch.writeUIntLE(value, this.length, width);
    });
    this.batch.set(payload, this.length);
    this.length += payload.length;
  }

  note(kind, value) {
    const text = Buffer.from(JSON.stringify([kind, value]));
    this.send(this.wire.NOTE, [text.length], text);
  }

  flush() {
    if (this.length === 2) return;
    this.batch.writeUInt16LE(this.length - 2, 0);
    for (let sent = 0; sent < this.length;)
      sent += fs.writeSync(this.writeFd, this.batch, sent, this.length - sent);
    this.length = 2;
  }

  /** Sends a request and returns its reply, which the next request overwrites. */
  ask(opcode, fields, payload, replyBytes) {
    this.send(opcode, fields, payload);
    this.flush();
    const { reply, wire } = this;
    for (let got = 0; got <= replyBytes;) {
      const count = fs.readSync(this.readFd, reply, got, replyBytes + 1 - got);
      if (count === 0 || reply[0] === wire.POWER_CUT || reply[0] === wire.END) this.stop();
      got += count;
    }
    if (reply[0] === wire.INTERRUPT) this.onInterrupt();
    return reply.subarray(1, replyBytes + 1);
  }

  stop() {
    this.stopped = true;
    throw new Stopped();
  }
}

module.exports = { Link, Stopped };
