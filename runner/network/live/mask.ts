const hidden = '***';

const secretNames = [
  ...['key', 'key_?str', 'key_?secret', 'api_?key', 'secret', 'mac'],
  ...['token', 'access_?token', 'jwt', 'device_?secret', '(?:x-ably-)?device_?(?:identity_?)?token'],
].join('|');

/** Each pattern's first group stays; the rest of the match is the secret. */
const patterns = [
  // An Authorization header, written as a header or as a field. The scheme stays.
  /(authorization\\*["']?\s*[:=]\s*\[?\\*["']?(?:(?:basic|bearer)\s+)?)(?!(?:basic|bearer)\s)[\w+/=.:~-]+/gi,
  /\b((?:Basic|Bearer) )[\w+/.~-]{20,}=*/g,
  // An API key keeps its name, which is public.
  /((?<![\w-])[\w-]{4,64}\.[\w-]{4,64}(?::|%3A))[\w+/-]{16,}=*/gi,
  // A JWT, and the base64 of one.
  /()(?<![\w-])eyJ[\w-]{4,}\.[\w-]+\.[\w-]*/g,
  /()\bZXlK[\w+/]{20,}=*/g,
  // An Ably token keeps its app ID.
  /((?<![\w.-])[\w-]{6}\.)(?=[\w-]*[A-Z])(?=[\w-]*\d)[\w-]{40,}/g,
  // A query parameter or form field.
  new RegExp(`((?:[?&]|^)(?:${secretNames})=)(?![\\w.-]+(?::|%3A)\\*)[^&\\s"'\\\\#]+`, 'gim'),
  // A field of JSON, of JSON inside a JSON string, or of a printed object.
  new RegExp(
    `((?<![\\w-])(?:${secretNames})\\\\*["']?\\s*[:=]\\s*\\\\*["'])(?:[\\w+/=.:%~-]|\\\\/){16,}(?![\\w+/=.:%~*-])`,
    'gi',
  ),
];

/** Hides keys, tokens, JWTs, MACs and Authorization values, and every value in `known`, however it is encoded. */
export function maskSecrets(text: string, known: Iterable<string> = knownSecrets): string {
  const forms = [...known].flatMap(formsOf).sort((a, b) => b.length - a.length);
  const rest = forms.reduce((masked, form) => masked.replaceAll(form, hidden), text);
  return patterns.reduce((masked, pattern) => masked.replace(pattern, `$1${hidden}`), rest);
}

const knownSecrets = new Set<string>();

/** From now on `maskSecrets` hides this value in this thread. Values under 8 characters would hide ordinary text. */
export function addSecret(secret: string): void {
  if (secret.length >= 8) knownSecrets.add(secret);
}

function formsOf(secret: string): string[] {
  const bytes = Buffer.from(secret);
  return [secret, encodeURIComponent(bytes.toString()), bytes.toString('base64'), bytes.toString('hex')];
}
