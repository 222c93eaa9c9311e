import type { SessionOptions } from '../sdk/index.js';
import { sourceOf } from '../spec/index.js';
import type { Program } from './program.js';

const mentions = {
  LiveObjects: /\.object\b|Live(Map|Counter)|ObjectsPool|Object(Message|Operation|Id)\b/,
  Push: /PushPlatform|LocalDevice|\.device\b|\.push\b(?!\.admin|\(|\.recipient|\.state|\.errorReason)/,
};

/** The separately packaged parts of an SDK that a test mentions, itself or through the definitions that it names. */
export function pluginsUsed({ body, hooks, definitions }: Program): SessionOptions['plugins'] {
  const texts = new Set([...body, ...hooks].map(({ span }) => span.block.text));
  // A Set's iterator also visits what is added on the way.
  for (const text of texts) {
    for (const [name, definition] of definitions) if (text.includes(name)) texts.add(sourceOf(definition));
  }
  const plugins = Object.keys(mentions) as (keyof typeof mentions)[];
  return plugins.filter((plugin) => [...texts].some((text) => mentions[plugin].test(text)));
}
