// A driver with no SDK behind it. The name of the method called says how to behave, or misbehave.
import { spawn } from 'node:child_process';
import { readSync, writeSync } from 'node:fs';

const { TOY_VERSION = '1', TOY_CONCURRENT, TOY_FAULT } = process.env;
const write = (message) => writeSync(1, `${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
const value = (value) => ({ kind: 'value', value });
const hang = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
let buffered = Buffer.alloc(0);
let steps = 0;
let reads = 0;

function read() {
  while (!buffered.includes(10)) {
    const chunk = Buffer.alloc(1 << 16);
    const length = readSync(0, chunk);
    if (length === 0) process.exit(0);
    buffered = Buffer.concat([buffered, chunk.subarray(0, length)]);
  }
  const line = buffered.subarray(0, buffered.indexOf(10));
  buffered = buffered.subarray(line.length + 1);
  return JSON.parse(line);
}

const calls = {
  pid: () => value(process.pid),
  steps: () => value(steps),
  sdk: () => value(process.env.UTS_SDK ?? null),
  child: () => value(spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], { stdio: 'ignore' }).pid),
  crash: () => process.exit(3),
  hang,
  rubbish: () => (writeSync(1, 'Hello from the SDK\n'), value(null)),
  unfinished: () => (writeSync(1, 'no newline'), hang()),
  bareObject: () => value({ a: 1 }),
  wrongId: () => (write({ id: -1, result: value(null) }), hang()),
  chatter({ session }) {
    for (;;) write({ method: 'uncaught', params: { session, message: 'again', fatal: false } });
  },
  broken() {
    throw new Error('a bug in the driver');
  },
  callBack({ session, args }) {
    write({ id: 1, method: 'callback', params: { session, id: args.callback.id, args: ['from the driver'] } });
    return serve().result;
  },
};

const methods = {
  initialize: () => ({
    protocolVersion: Number(TOY_VERSION),
    sdk: { name: 'toy', version: '1.2.3' },
    capabilities: ['ping-frames', ...(TOY_CONCURRENT ? ['concurrent-sessions'] : [])],
    lacks: { 'network-events': 'A toy has no network' },
  }),
  open: () => ({}),
  close: () => ({}),
  step: () => (steps++, { idle: true }),
  advance: ({ ms }) => ({ ms, idle: true }),
  get: () => ({ ...value(++reads), idle: true }),
  construct({ type, fields: { options } }) {
    if (TOY_FAULT !== 'construct') return { kind: 'unsupported', reason: 'A toy has no classes' };
    return options in calls ? methods.call({ name: options }) : value({ kind: 'handle', id: 1, types: [type] });
  },
  echo: ({ value }) => ({ value: TOY_FAULT === 'bytes' && value?.kind === 'bytes' ? value.base64 : value }),
  call(params) {
    writeSync(2, `about to ${params.name}\n`);
    return calls[params.name](params);
  },
};

function serve() {
  for (;;) {
    const message = read();
    const { id, method, params } = message;
    if (!method) return message;
    try {
      write(methods[method] ? { id, result: methods[method](params) } : { id, error: { code: -32601, message: '?' } });
    } catch (error) {
      if (error.code === 'EPIPE') hang();
      write({ id, error: { code: -32603, message: error.message } });
    }
  }
}

serve();
