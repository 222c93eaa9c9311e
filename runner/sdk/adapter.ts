import type { Completion, Datum, Fields, Handle, Outcome } from './datum.js';
import type { HttpReply, HttpRequest, Inbound, Outbound } from './transport.js';

/** Connects one family of SDKs to the runner. It renames, reorders and converts, and does nothing more. */
export interface Adapter {
  name: string;
  /**
   * Runs once before any worker starts, and may install or build. What it returns must survive JSON, and is
   * given to `load` in each worker.
   */
  prepare(options: PrepareOptions): Promise<PreparedSdk>;
  /** Runs in a worker, which is already sealed from the network. */
  load(prepared: PreparedSdk, options: LoadOptions): Promise<Sdk>;
}

export interface PrepareOptions {
  /** The value of `--sdk`, as an absolute path. */
  sdkPath: string | undefined;
  /** The user's project. */
  cwd: string;
  progress(message: string): void;
}

export interface PreparedSdk {
  name: string;
  version: string;
  /** Where the adapter found it. A third party's adapter may not say. */
  origin?: SdkOrigin;
  /** Files and folders whose change means a different SDK, for `--watch`. */
  watch: string[];
  settings: Record<string, unknown>;
}

export interface SdkOrigin {
  /**
   * `option`: named by `--sdk`. `checkout`: the current folder or one above it. `dependency`: what the current project
   * depends on. `pinned`: the release that uts brings, when there is no other.
   */
  kind: 'option' | 'checkout' | 'dependency' | 'pinned';
  /** The SDK's folder or file, or the file that declares the dependency. Absolute. */
  path?: string;
}

export interface LoadOptions {
  /** The real-time limit on any one operation. 0 means none, for use under a debugger. */
  timeoutMs: number;
}

/** Optional behaviour that depends on the platform. A test that needs an absent one is `unsupported`. */
export type Capability = 'ping-frames' | 'network-events';

export interface Sdk {
  /** Why each capability that the platform lacks is absent. */
  lacks: Partial<Record<Capability, string>>;
  /** Starts one test. Several sessions may be open at once, and share no client, timer or socket. */
  open(host: Host, options: SessionOptions): Session;
  close(): Promise<void>;
}

export interface SessionOptions {
  /** Governs every random source that the SDK uses. */
  seed: number;
  /** What the SDK's clock reads at first, in milliseconds since the epoch. */
  now: number;
  /** The separately packaged parts of an SDK that this test uses, for an adapter that has to plug them in. */
  plugins?: ('LiveObjects' | 'Push')[];
  /**
   * This test's workarounds: for a property such as `Connection.id`, the path of the SDK's own names at which to read
   * it if the SDK lacks it. Each use is reported to `Host.substituted`. Only an adapter with a binding table reads it.
   */
  substitutes?: Record<string, string>;
}

/** A member of an object or, with no `target`, a static member of a type. */
export interface Member {
  target: Handle | null;
  /** The features spec's name for the target's type. */
  type: string;
  name: string;
  /** In a call: the spec drops the result, so an SDK's form of the method that gives none will do. */
  resultUnused?: boolean;
}

/**
 * One test's SDK. It runs only inside these calls, and its clock moves only in `advance`: in the wall-clock
 * tiers the runner advances it as real time passes. An exception from any method is the adapter's own fault.
 */
export interface Session {
  /** Makes an object of the SDK's own type. `unsupported` when the SDK has no such type. */
  construct(type: string, fields: Fields, loan?: number): Outcome;
  get(member: Member): Outcome;
  /** Setting `CipherParams.iv` fixes the IV of what those parameters encrypt, even where the SDK keeps it private. */
  set(member: Member, value: Datum): Outcome;
  /** `args` holds the arguments that the spec gave, by parameter name, in declared order. */
  call(member: Member, args: Fields, loan?: number): Outcome;
  /**
   * Shows what the SDK has done to the arguments of the `call` or `construct` that carried this `loan`: the very objects
   * that it was given, copied out as plain data at every depth, `before` it had them and `now`. The runner uses only
   * the difference. Without an answer, a check that the SDK left an argument alone is `unsupported`.
   */
  recall?(loan: number): { before: Fields; now: Fields } | undefined;
  /** Reports each later state of a Connection or RealtimeChannel to the host, whatever `off` is called. */
  watch(target: Handle): void;
  /** Hands the SDK a network event. The work that it causes may be left for `step`. */
  deliver(event: Inbound): void;
  /** Completes a callback for which the host answered `pending`. */
  resolve(id: number, completion: Completion): void;
  /**
   * Runs work that is ready, timers that are due included, without moving the clock. It stops after the first
   * turn of the SDK's scheduler that reports a state or a completion. True when nothing is left to run.
   */
  step(): boolean | Promise<boolean>;
  /** Moves the clock on by `ms`, or less if something falls due sooner. Returns how far it moved. */
  advance(ms: number): number;
  close(): void;
}

/** The runner, as a session sees it. */
export interface Host {
  send(event: Outbound): void;
  /** For an HTTP client that blocks its scheduler: the reply comes at once, as a `timeout` if there is none. */
  fetchNow(request: HttpRequest): HttpReply;
  /** Runs a function of the spec, which may call back into the session before it returns. */
  callback(id: number, args: Datum[]): Completion | { kind: 'pending'; id: number };
  /** A `pending` operation has ended. */
  completed(id: number, completion: Completion): void;
  stateChanged(target: Handle, state: string): void;
  /** An exception escaped from the SDK's own background work. `fatal` when that would end a real program. */
  uncaught(message: string, fatal: boolean, stack?: string): void;
  /** The SDK lacks this key of `SessionOptions.substitutes`, and its substitute was read. */
  substituted?(member: string): void;
}
