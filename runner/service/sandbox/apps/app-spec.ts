import { z } from 'zod';
import { notImplemented } from '../errors.js';
import { limits } from '../limits.js';
import { optional, validate } from '../wire/validate.js';

const flag = optional(z.boolean());
const list = <T>(item: z.ZodType<T>): z.ZodType<T[]> => optional(z.array(item)).transform((items) => items ?? []);

/** Real app specs hold more, such as `privileged`, `status` and `notes`, which make no difference here. */
const appSpec = z.object({
  keys: optional(
    z
      .array(z.object({ capability: z.unknown().optional(), revocableTokens: flag }))
      .min(1)
      .max(limits.keysPerApp),
  ),
  namespaces: list(
    z.looseObject({ id: z.string(), persisted: flag, pushEnabled: flag, mutableMessages: flag, authenticated: flag }),
  ),
  channels: list(z.object({ name: z.string(), presence: list(z.looseObject({})) })),
  limits: optional(z.object({ presence: optional(z.object({ maxMembers: optional(z.int().positive()) })) })),
  tlsOnly: flag,
});

/** Channel rules that change what clients see. To ignore one would let a test pass that should not. */
const missingRules = ['batchingEnabled', 'conflationEnabled', 'persistLast', 'tlsOnly'];

export function parseAppSpec(body: unknown): z.infer<typeof appSpec> {
  const spec = validate(appSpec, body, 'app');
  spec.namespaces.forEach((namespace, index) => {
    const rule = missingRules.find((name) => namespace[name]);
    if (rule) throw notImplemented(`the app setting namespaces.${index}.${rule}`);
  });
  return spec;
}
