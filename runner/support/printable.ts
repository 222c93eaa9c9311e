/* eslint-disable no-control-regex */
const unsafe = /[\u0000-\u0008\u000b-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/**
 * Text from a spec or an SDK, with whatever could steer a terminal or a CI runner spelled out: control characters
 * other than `\n` and `\t`, and commands such as `::error` and `##[error]`.
 */
export function printable(text: string): string {
  return text
    .replace(unsafe, (character) => {
      const code = character.charCodeAt(0);
      return code < 256 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16)}`;
    })
    .replace(/^([^\S\n]*):(?=:)/gm, '$1\\x3a')
    .replace(/##(?=(?:vso)?\[)/g, '#\\x23');
}

/** As `printable`, on one line. */
export function printableLine(text: string): string {
  return printable(text.replace(/\s+/g, (space) => (space.includes('\n') ? ' ' : space)));
}
