import { sourceOfFrame } from '../../runner/support/index.js';

/** A crash in a binding's own code, which `FAILS WITH` must not take for the SDK refusing the call. */
export function isBindingFault(error: unknown): boolean {
  if (!(error instanceof TypeError)) return false;
  const thrower = error.stack?.split('\n').find((line) => /^\s+at .*:\d+:\d+\)?$/.test(line));
  return /^adapters\/ably-js\/(bindings\/|[^/]+$)/.test(sourceOfFrame(thrower ?? '') ?? '');
}

const raisedByEngine =
  /^Cannot (read|set|destructure|convert|use 'in'|access)|is not (a function|a constructor|iterable|defined)|^Maximum call stack/;

/** An error that the language raised in the SDK's code, and not one that the SDK chose to throw. */
export function isCrash(error: unknown): boolean {
  const kinds = [TypeError, ReferenceError, RangeError];
  return kinds.some((kind) => error instanceof kind && raisedByEngine.test(error.message));
}

/** The frames of an error's stack that are neither this package's own nor Node's, innermost first. */
export function stackOf(error: unknown): string | undefined {
  const frames = error instanceof Error ? (error.stack?.split('\n') ?? []) : [];
  const theSdks = frames.filter((frame) => {
    const source = sourceOfFrame(frame);
    return source !== undefined && !/^(runner|adapters|dist)\/|@sinonjs\//.test(source) && !/[( ]node:/.test(frame);
  });
  return theSdks.map((frame) => frame.trim()).join('\n') || undefined;
}
