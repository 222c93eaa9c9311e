import { once } from 'node:events';
import { WebSocket } from 'ws';

const CHANNELS = 100;
const IN_FLIGHT = 200;

interface Frame {
  action: number;
  messages?: { name: string; data: string }[];
}

/** Publishes messages of 60 kB over 100 channels. Throws unless one subscriber gets each, whole and in order. */
export async function soak(load: {
  port: number;
  key: string;
  publishes: number;
}): Promise<{ acknowledged: number; delivered: number }> {
  const { port, key, publishes } = load;
  const data = 'x'.repeat(60_000);
  const open = async (): Promise<WebSocket> => {
    const socket = new WebSocket(`ws://127.0.0.1:${port}/?key=${key}`);
    await once(socket, 'message');
    return socket;
  };
  const [subscriber, publisher] = await Promise.all([open(), open()]);
  let [attached, sent, acknowledged, delivered] = [0, 0, 0, 0];
  const publish = (): void => {
    for (; sent < publishes && sent < acknowledged + IN_FLIGHT; sent++) {
      const messages = [{ name: `${sent}`, data }];
      publisher.send(JSON.stringify({ action: 15, channel: `c${sent % CHANNELS}`, msgSerial: sent, messages }));
    }
  };
  await new Promise<void>((resolve, reject) => {
    const onFrame = (bytes: Buffer): void => {
      const { action, messages: [message] = [] } = JSON.parse(bytes.toString()) as Frame;
      if (action === 11) attached++;
      else if (action === 1) acknowledged++;
      else if (message?.name === `${delivered}` && message.data === data) delivered++;
      else return reject(new Error(`After ${delivered} deliveries came ${bytes.toString().slice(0, 300)}`));
      if (attached === CHANNELS) publish();
      if (acknowledged === publishes && delivered === publishes) resolve();
    };
    for (const socket of [subscriber, publisher]) {
      socket.on('message', onFrame).on('error', reject);
      socket.on('close', () => reject(new Error(`A socket closed after ${acknowledged} publishes`)));
    }
    for (let n = 0; n < CHANNELS; n++) subscriber.send(JSON.stringify({ action: 10, channel: `c${n}` }));
  }).finally(() => [subscriber, publisher].forEach((socket) => socket.terminate()));
  return { acknowledged, delivered };
}
