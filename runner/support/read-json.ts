import { readText } from './read-text.js';
import { UsageError } from './usage-error.js';

/** A JSON file's value. Bad syntax is a `UsageError` with the given code, which names the file and the line. */
export function readJson(path: string, code: string, maxBytes?: number): unknown {
  const text = readText(path, maxBytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    const problem = (error as Error).message
      .replace(/ at position (\d+).*/, (_, at) => ` on line ${text.slice(0, Number(at)).split('\n').length}`)
      .replace(/\s+/g, ' ');
    throw new UsageError(code, `${path} is not valid JSON: ${problem}.`);
  }
}
