import { digest } from './cache.js';

const slots = 24;
const alphabet = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** `DIGEST.TITLE.SKETCH`: the exact content, a hash of the title, and a MinHash of the content's word pairs. */
export function fingerprintOf(contentDigest: string, title: string, content: string): string {
  const least = new Array<number>(slots).fill(2 ** 32);
  let previous = 0;
  for (const word of content.match(/\w+/g) ?? []) {
    let hash = 0x811c9dc5;
    for (let at = 0; at < word.length; at++) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193);
    let pair = Math.imul(previous, 31) ^ hash;
    pair = Math.imul(pair ^ (pair >>> 16), 0x85ebca6b);
    pair = (pair ^ (pair >>> 13)) >>> 0;
    least[pair % slots] = Math.min(least[pair % slots]!, pair);
    previous = hash;
  }
  const sketch = least.map((value) => (value === 2 ** 32 ? '_' : alphabet[(value >>> 8) % 64])).join('');
  const words = title.replace(/\b[A-Z]{2,}\d\w*/g, '').replace(/\W/g, '');
  return `${contentDigest}.${digest(words.toLowerCase()).slice(0, 5)}.${sketch}`;
}

export function partsOf(fingerprint = ''): { digest: string; title: string; sketch: string } {
  const [content = '', title = '', sketch = ''] = fingerprint.split('.');
  return { digest: content, title, sketch };
}

/** An estimate of the share of their content that two sketches have in common, from 0 to 1. */
export function similarity(a: string, b: string): number {
  const used = [...a].flatMap((slot, index) => (slot === '_' && b[index] === '_' ? [] : [slot === b[index]]));
  return used.filter(Boolean).length / Math.max(used.length, 1);
}
