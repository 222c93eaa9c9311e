import { validateHeaderName, validateHeaderValue } from 'node:http';
import { encode } from '@msgpack/msgpack';
import { z } from 'zod';
import { enums } from '../../spec/index.js';
import { ControlError } from './control-error.js';

/** A null field counts as absent, as it does for the Go proxy. */
function withoutNulls(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null));
}

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

const whole = z.int().min(0);
const milliseconds = whole.max(2 ** 31 - 1);
const delayMs = milliseconds.default(0);
const count = whole.optional();
const json = z.unknown().refine((value) => succeeds(() => encode(value)), 'is nested more than 100 deep');
const message = json.refine((value) => value !== undefined, 'is required');

const closeCode = whole
  .optional()
  .transform((code) => code || 1000)
  .refine(
    (code) => (code >= 1000 && code <= 1003) || (code >= 1007 && code <= 1014) || (code >= 3000 && code <= 4999),
    'must be a code that a close frame can carry: 1000-1003, 1007-1014 or 3000-4999',
  );

const actionNumbers = new Map(Object.entries(enums.get('ProtocolMessageAction') ?? {}));
const protocolAction = z
  .string('must be a string, such as "ATTACHED" or "11"')
  .transform((name) => (/^\d+$/.test(name) ? Number(name) : (actionNumbers.get(name.toUpperCase()) ?? -1)))
  .refine((number) => number >= 0, `must be a number in a string, or one of ${[...actionNumbers.keys()].join(', ')}`);

const match = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('ws_connect'), count, queryContains: z.record(z.string(), z.string()).optional() }),
  z.strictObject({
    type: z.literal(['ws_frame_to_server', 'ws_frame_to_client']),
    count,
    action: protocolAction.optional(),
    channel: z.string().optional(),
  }),
  z.strictObject({
    type: z.literal('http_request'),
    count,
    method: z.string().optional(),
    pathContains: z.string().optional(),
  }),
  z.strictObject({ type: z.literal('delay_after_ws_connect'), count, delayMs }),
]);

const headers = z
  .record(z.string(), z.string())
  .refine(
    (list) =>
      Object.entries(list).every(
        ([name, value]) => succeeds(() => validateHeaderName(name)) && succeeds(() => validateHeaderValue(name, value)),
      ),
    'has a name or value that HTTP does not allow',
  );

const interventions = [
  z.strictObject({ type: z.literal('disconnect') }),
  z.strictObject({ type: z.literal('close'), closeCode }),
  z.strictObject({ type: z.literal('inject_to_client'), message }),
  z.strictObject({ type: z.literal('inject_to_client_and_close'), message, closeCode }),
] as const;
const intervention = z.discriminatedUnion('type', interventions);

const action = z.discriminatedUnion('type', [
  ...interventions,
  z.strictObject({
    type: z.literal(['passthrough', 'refuse_connection', 'suppress', 'suppress_onwards', 'http_drop']),
  }),
  z.strictObject({ type: z.literal('accept_and_close'), closeCode }),
  z.strictObject({ type: z.literal(['delay', 'http_delay']), delayMs }),
  z.strictObject({ type: z.literal('replace'), message }),
  z.strictObject({
    type: z.literal(['http_respond', 'http_replace_response']),
    status: z.int().min(200).max(599).default(200),
    body: json.optional(),
    headers: headers.optional(),
  }),
]);

export type Match = z.output<typeof match>;
export type Action = z.output<typeof action>;
/** An action on a live connection, which a frame, a timer or a control request can set off. */
export type Intervention = z.output<typeof intervention>;

const interventionTypes = interventions.map(({ shape }) => shape.type.value);
const onFrames = ['passthrough', ...interventionTypes, 'suppress', 'delay', 'replace', 'suppress_onwards'] as const;
const actionsFor: Record<Match['type'], readonly Action['type'][]> = {
  ws_connect: ['passthrough', 'refuse_connection', 'accept_and_close'],
  ws_frame_to_server: onFrames,
  ws_frame_to_client: onFrames,
  http_request: ['passthrough', 'http_respond', 'http_delay', 'http_drop', 'http_replace_response'],
  delay_after_ws_connect: [...interventionTypes, 'suppress_onwards'],
};

const rule = z
  .strictObject({
    match: z.preprocess(withoutNulls, match),
    action: z.preprocess(withoutNulls, action),
    times: whole.optional(),
    comment: z.string().optional(),
  })
  .superRefine(({ match, action }, context) => {
    const allowed = actionsFor[match.type];
    if (allowed.includes(action.type)) return;
    const message = `${action.type} does nothing on ${match.type}; use one of ${allowed.join(', ')}`;
    context.addIssue({ code: 'custom', path: ['action', 'type'], message });
  });
export type Rule = z.output<typeof rule>;

const rules = z.array(z.preprocess(withoutNulls, rule));

const host = z
  .string()
  .refine(
    (text) => text === '' || (/^[\w.:[\]-]+$/.test(text) && URL.canParse(`http://${text}`)),
    'must be HOST or HOST:PORT',
  )
  .optional();
const target = z
  .strictObject({ realtimeHost: host, restHost: host, insecure: z.boolean().optional() })
  .refine(({ realtimeHost, restHost }) => realtimeHost || restHost, 'needs realtimeHost or restHost');
export type Target = z.output<typeof target>;

const sessionRequest = z.strictObject({
  target: z.preprocess(withoutNulls, target),
  port: whole.max(65535).default(0),
  rules: rules.default([]),
  timeoutMs: milliseconds.optional().transform((ms) => ms || 30_000),
});
export type SessionRequest = z.output<typeof sessionRequest>;

const rulesRequest = z.strictObject({ rules, position: z.enum(['append', 'prepend']).default('append') });

function parse<T>(schema: z.ZodType<T>, body: unknown): T {
  const result = schema.safeParse(withoutNulls(body));
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => `${z.core.toDotPath(path) || 'body'}: ${message}`);
  throw new ControlError(400, problems.slice(0, 5).join('; '));
}

export function parseSessionRequest(body: unknown): SessionRequest {
  return parse(sessionRequest, body);
}

export function parseRulesRequest(body: unknown): z.output<typeof rulesRequest> {
  return parse(rulesRequest, body);
}

export function parseActionRequest(body: unknown): Intervention {
  const { type } = parse(z.object({ type: z.string().min(1) }), body);
  if (!interventionTypes.some((known) => known === type)) {
    throw new ControlError(409, `unknown action type "${type}"; use one of ${interventionTypes.join(', ')}`);
  }
  const request = parse(intervention, body);
  // The Go proxy ignores this one code, and a suite has to see the same with either proxy.
  return request.type === 'inject_to_client_and_close' ? { ...request, closeCode: 1000 } : request;
}
