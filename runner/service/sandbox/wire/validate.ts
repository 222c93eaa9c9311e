import { z } from 'zod';
import { type ErrorKind, ServiceError } from '../errors.js';

/** The protocol lets a client write an empty field as null or leave it out. */
export function optional<T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  return schema
    .nullable()
    .transform((value) => value ?? undefined)
    .optional();
}

export const text = optional(z.string());
export const jsonObject: z.ZodType<Record<string, unknown>> = z
  // The schema after this one would describe every value that is not JSON at length, and there may be thousands.
  .custom(isJson, 'expected only what JSON can hold')
  .pipe(z.record(z.string(), z.json()));

function isJson(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  return typeof value !== 'object' || value === null || (!Buffer.isBuffer(value) && Object.values(value).every(isJson));
}

export function validate<T>(schema: z.ZodType<T>, value: unknown, what: string, kind: ErrorKind = 'invalidBody'): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const place = issue?.path.length ? ` at ${issue.path.join('.')}` : '';
  throw new ServiceError(kind, `Invalid ${what}${place}: ${issue?.message}`);
}

export function asList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [value];
}
