import type { SessionOptions } from '../sdk/index.js';
import { sourceOf } from '../spec/index.js';
import type { Program } from './program.js';

const liveObjects = /\.object\b|Live(Map|Counter)|ObjectsPool|Object(Message|Operation|Id)\b/;

/** The separately packaged parts of an SDK that a test mentions, itself or through the definitions that it names. */
export function pluginsUsed({ body, hooks, definitions }: Program): SessionOptions['plugins'] {
  const texts = new Set([...body, ...hooks].map(({ span }) => span.block.text));
  // A Set's iterator also visits what is added on the way.
  for (const text of texts) {
    if (liveObjects.test(text)) return ['LiveObjects'];
    for (const [name, definition] of definitions) if (text.includes(name)) texts.add(sourceOf(definition));
  }
  return [];
}
