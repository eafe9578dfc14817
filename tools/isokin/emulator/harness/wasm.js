// Just enough of a WebAssembly assembler for functions of 32-bit integers.
//
// Code is a tree of arrays. A number in it is a constant, a string reads the local variable of
// that name, and the functions below make everything else.
'use strict';

const I32 = 0x7f;
const END = 0x0b;
const VOID = 0x40;

function leb128(value) {
  const low = value & 0x7f;
  const rest = value >> 7;
  return rest === (low & 0x40 ? -1 : 0) ? [low] : [low | 0x80, ...leb128(rest)];
}

const raw = (...bytes) => ({ bytes });
const operator =
  (opcode) =>
  (...operands) => [operands, raw(opcode)];
const OPCODES = {
  ...{ select: 0x1b, isZero: 0x45, eq: 0x46, ne: 0x47, lt: 0x48, below: 0x49, ge: 0x4e },
  ...{ notBelow: 0x4f, add: 0x6a, sub: 0x6b, mul: 0x6c, and: 0x71, or: 0x72, xor: 0x73 },
  ...{ shl: 0x74, sar: 0x75, shr: 0x76, rotr: 0x78, extend8: 0xc0, extend16: 0xc1 },
};
const LOADS = { word: 0x28, signedByte: 0x2c, byte: 0x2d, signedHalf: 0x2e, half: 0x2f };
const STORES = { word: 0x36, byte: 0x3a, half: 0x3b };

// The types and the imports that every module has. Imported functions are numbered in this order.
const TYPES = [
  [0x60, 0, 1, I32],
  [0x60, 1, I32, 1, I32],
  [0x60, 2, I32, I32, 0],
];
const IMPORTS = { read: [0, 1], write: [0, 2], table: [1, 0x70, 0, 0], memory: [2, 0, 0] };

const code = {
  ...Object.fromEntries(Object.entries(OPCODES).map(([name, opcode]) => [name, operator(opcode)])),
  set: (local, value) => [value, { sets: local }],
  load: (size, address) => [address, raw(LOADS[size], 0, 0)],
  store: (size, address, value) => [address, value, raw(STORES[size], 0, 0)],
  when: (test, then, otherwise = []) => [test, { opens: 0x04, body: [then, raw(0x05), otherwise] }],
  block: (label, body) => ({ opens: 0x02, label, body }),
  loop: (label, body) => ({ opens: 0x03, label, body }),
  /** Goes to the end of a block, or the start of a loop. */
  branch: (label) => ({ branchesTo: label }),
  callRead: (offset) => [offset, raw(0x10, 0)],
  callWrite: (offset, value) => [offset, value, raw(0x10, 1)],
  callTable: (index) => [index, raw(0x11, 0, 0)],
};

/** The bytes of some code, and the locals that it uses and sets. */
function assemble(tree) {
  const bytes = [];
  const locals = [];
  const written = new Set();
  const labels = [];
  const indexOf = (name) => (locals.includes(name) ? locals.indexOf(name) : locals.push(name) - 1);
  const emit = (node) => {
    if (Array.isArray(node)) node.forEach(emit);
    else if (typeof node === 'number') bytes.push(0x41, ...leb128(node | 0));
    else if (typeof node === 'string') bytes.push(0x20, indexOf(node));
    else if (node.bytes) bytes.push(...node.bytes);
    else if (node.branchesTo) bytes.push(0x0c, labels.indexOf(node.branchesTo));
    else if (node.sets) {
      written.add(node.sets);
      bytes.push(0x21, indexOf(node.sets));
    } else {
      labels.unshift(node.label);
      emit([raw(node.opens, VOID), node.body, raw(END)]);
      labels.shift();
    }
  };
  emit(tree);
  return { bytes, locals, written };
}

/** Compiles pieces of code that each leave one value into as many functions. */
function instantiate(trees, imports) {
  const sized = (content) => leb128(content.length).concat(content);
  const name = (text) => sized([...Buffer.from(text)]);
  const section = (id, items) => [id].concat(sized(leb128(items.length).concat(...items)));
  const body = ({ bytes, locals }) => sized([1, locals.length, I32].concat(bytes, END));
  const module = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
    section(1, TYPES),
    section(
      2,
      Object.entries(IMPORTS).map(([key, kind]) => [name('js'), name(key), kind].flat()),
    ),
    section(
      3,
      trees.map(() => [0]),
    ),
    section(
      7,
      trees.map((_, index) => [...name(`${index}`), 0, ...leb128(index + 2)]),
    ),
    section(10, trees.map(assemble).map(body)),
  );
  const compiled = new WebAssembly.Module(Uint8Array.from(module));
  return Object.values(new WebAssembly.Instance(compiled, { js: imports }).exports);
}

module.exports = { assemble, code, instantiate };
