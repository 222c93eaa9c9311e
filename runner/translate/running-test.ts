import type { ServiceAddress } from '../network/index.js';
import type { Outcome, Sdk, Session } from '../sdk/index.js';
import type { Span, SpecFile, Statement, TypeRef } from '../spec/index.js';
import type { Random } from '../support/index.js';
import type { Branches } from './branches.js';
import type { Mocks } from './builtins/mocks/mocks.js';
import type { Pacer } from './clock/pacer.js';
import type { World } from './clock/world.js';
import type { Fibers } from './fibers.js';
import type { Order } from './order.js';
import type { Stop } from './stop.js';
import type { Future } from './values/future.js';
import type { Callable, HostObject } from './values/value.js';

export interface RunOptions {
  file: SpecFile;
  sdk: Sdk;
  seed: number;
  /** Set in the tiers that use the wall clock. */
  service: ServiceAddress | undefined;
  branches?: Branches;
}

/** The way to the SDK. */
export interface SdkLink {
  /** Why the adapter could not build some data that the spec read from. */
  standIn: string | undefined;
  standInReads: number;
  /** The SDK's objects, by the number of their handle. */
  readonly objects: Map<number, HostObject>;
  /** Asks the adapter for something. `changes` is false for a mere read, which gives the SDK no work. */
  ask(operation: (session: Session) => Outcome, changes?: boolean): Outcome;
  /** An outcome as a future. The lack of an `optional` member is not the SDK's fault. */
  future(outcome: Outcome, what: string, result: TypeRef | undefined, optional?: boolean): Future;
  /** Follows a call that the spec may await later, or never. */
  follow(future: Future): Future;
  /** The spec's own function, when the SDK hands it back. */
  callable(id: number): Callable | null;
  callbackId(callable: Callable, parameters: TypeRef[]): number;
}

/** What built-ins and the bridge know of the test that is running. It has no way back into the evaluator. */
export interface RunningTest {
  readonly options: RunOptions;
  readonly world: World;
  readonly pacer: Pacer;
  readonly random: Random;
  readonly fibers: Fibers;
  readonly order: Order;
  readonly bridge: SdkLink;
  readonly mocks: Mocks;
  readonly cleanups: (() => Promise<void> | void)[];
  /** The statement being run, for errors that arise outside it. */
  statement: Statement | undefined;
  /** A verdict reached inside a handler or listener, which the test's body has yet to notice. */
  stopped: Stop | undefined;
  noticeStop(): void;
  countCheck(): void;
  warn(rule: string, message: string, span?: Span): void;
}
