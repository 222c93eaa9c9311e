import { isUtf8 } from 'node:buffer';
import { createDecipheriv } from 'node:crypto';

export const isBase64 = (text: string): boolean =>
  /^[\w+/-]*={0,2}$/.test(text) && text.replace(/=+$/, '').length % 4 !== 1;

/** With the standard alphabet and its padding, which is all that some SDKs' decoders take. */
const isPlainBase64 = (text: string): boolean => /^[A-Za-z\d+/]*={0,2}$/.test(text) && text.length % 4 === 0;

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function decrypt(algorithm: string, key: Buffer, bytes: Buffer): Buffer {
  const decipher = createDecipheriv(algorithm, key, bytes.subarray(0, 16));
  return Buffer.concat([decipher.update(bytes.subarray(16)), decipher.final()]);
}

/** Why `data` cannot be in `encoding`. Decoding stops without complaint at a step that it cannot judge. */
export function decodingFault(data: string, encoding: string, keys: Buffer[]): string | undefined {
  let bytes: Buffer = Buffer.from(data);
  for (const step of encoding.split('/').reverse()) {
    const algorithm = /^cipher\+(aes-\d+-cbc)$/.exec(step)?.[1];
    if (step === 'base64') {
      if (!isPlainBase64(bytes.toString())) return 'is not base64';
      bytes = Buffer.from(bytes.toString(), 'base64');
    } else if (step === 'utf-8') {
      if (!isUtf8(bytes)) return 'is not UTF-8';
    } else if (step === 'json') {
      if (attempt((): unknown => JSON.parse(bytes.toString())) === undefined) return 'is not JSON';
    } else if (algorithm && keys.length > 0) {
      const [plain] = keys.flatMap((key) => attempt(() => decrypt(algorithm, key, bytes)) ?? []);
      if (!plain) return "does not decrypt with the test's key";
      bytes = plain;
    } else break;
  }
  return undefined;
}
