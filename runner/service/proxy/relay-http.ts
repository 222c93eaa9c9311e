import { IncomingMessage, type ServerResponse } from 'node:http';
import { unescape } from 'node:querystring';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Answer,
  BodyTooLarge,
  endToEnd,
  exchange,
  headersOf,
  openExchange,
  readBody,
  jsonAnswer,
} from '../../network/index.js';
import { sendAnswer } from '../serve.js';
import type { LinkContext } from './link.js';
import type { Action } from './requests.js';

const loggedHeaders = ['Authorization', 'Content-Type', 'Accept', 'X-Ably-Version', 'X-Ably-Lib'];

/** These answers last as long as a connection, so they are passed on as they come. */
const cometStream = /^\/comet\/(connect|[^/]+\/recv)$/;

/** Handles one request to a session's port. `signal` ends a delay or an upstream request when the session closes. */
export async function relayHttp(
  request: IncomingMessage,
  response: ServerResponse,
  { rules, log, origin, signal }: Pick<LinkContext, 'rules' | 'log'> & { origin?: string; signal: AbortSignal },
): Promise<void> {
  const { method = 'GET', url = '/' } = request;
  const headers = headersOf(request);
  const path = unescape(url.replace(/\?.*/s, ''));
  const shown = loggedHeaders.map((name) => [name, headers[name.toLowerCase()]]).filter(([, value]) => value);
  log.add({
    type: 'http_request',
    direction: 'client_to_server',
    method,
    path,
    headers: shown.length > 0 ? Object.fromEntries(shown) : undefined,
  });
  const { action, label } = rules.take({ type: 'http_request', method, path });

  const abandoned = new AbortController();
  response.once('close', () => abandoned.abort());
  const answerFor = async (): Promise<Answer | IncomingMessage | undefined> => {
    const body = await readBody(request);
    if (action.type === 'http_drop') return undefined;
    if (action.type === 'http_respond') return canned(action);
    if (action.type === 'http_delay') await sleep(action.delayMs, undefined, { signal });
    if (origin === undefined) throw new Error('the session has no restHost');
    const forwarded = { method, path: url, headers, body, signal };
    if (action.type !== 'http_replace_response' && cometStream.test(path)) {
      return openExchange(new URL(origin), { ...forwarded, signal: abandoned.signal });
    }
    const answer = await exchange(new URL(origin), forwarded);
    if (action.type === 'http_replace_response') return canned(action);
    return { ...answer, headers: endToEnd(answer.headers) };
  };
  const answer = await answerFor().catch((error: Error) =>
    error instanceof BodyTooLarge && error.source === request
      ? jsonAnswer(413, { error: error.message })
      : jsonAnswer(502, { error: `upstream failed: ${error.message}` }),
  );
  const status = answer instanceof IncomingMessage ? answer.statusCode : answer?.status;
  log.add({ type: 'http_response', direction: 'server_to_client', status }, label);
  if (answer instanceof IncomingMessage) {
    response.writeHead(status ?? 502, endToEnd(headersOf(answer))).flushHeaders();
    await pipeline(answer, response);
  } else if (answer) sendAnswer(response, answer);
  else response.destroy();
}

function canned({ status, headers = {}, body }: Extract<Action, { status: number }>): Answer {
  const answer = jsonAnswer(status, body);
  const given = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
  return { ...answer, headers: { ...answer.headers, ...Object.fromEntries(given) } };
}
