import { type Answer, jsonAnswer } from './exchange.js';

const header = 'x-uts-failure';

/** How the main process tells a worker that the endpoint gave no answer at all. */
export function failureAnswer(why: string): Answer {
  const answer = jsonAnswer(502, { error: { statusCode: 502, message: why } });
  return { ...answer, headers: { ...answer.headers, [header]: encodeURIComponent(why) } };
}

export function failureOf({ headers }: Answer): string | undefined {
  return headers[header] && decodeURIComponent(headers[header]);
}
