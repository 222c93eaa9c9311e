import type { ServiceAddress } from '../network/index.js';
import type { Member, Outcome, Sdk, Session } from '../sdk/index.js';
import type { Span, SpecFile, Statement, TypeRef } from '../spec/index.js';
import type { Random } from '../support/index.js';
import type { Branches } from './branches.js';
import type { Mocks } from './builtins/mocks/mocks.js';
import type { Pacer } from './clock/pacer.js';
import type { World } from './clock/world.js';
import type { Fibers } from './fibers.js';
import type { Order } from './order.js';
import type { Origin, Provenance } from './provenance.js';
import type { Stop } from './stop.js';
import type { Future } from './values/future.js';
import type { Callable, Dict, HostObject, Value } from './values/value.js';
import type { Slips } from './slips.js';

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
  /** Why the adapter could not build each type that it has no class for. */
  readonly standIns: Map<string, string>;
  /** The SDK's objects, by the number of their handle. */
  readonly objects: Map<number, HostObject>;
  readonly listenerCalls: { given(member: Member, values: Value[], byBody: boolean): void };
  readonly listenerErrors: { given(member: Member, values: Value[]): void };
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

/** Data of which the spec and the SDK each have a copy. */
export interface SharedData {
  /** Notes the arguments of a call. It gives the number by which the adapter keeps them, if the SDK can change any. */
  lend(values: Map<string, Value>): number | undefined;
  /** Notes a copy of the SDK's data. */
  copied<Copy extends Dict | Value[]>(copy: Copy): Copy;
  /** Notes which member of which object gave a value. */
  gave(source: string, value: Value): void;
  /** Brings a value up to date with what the SDK did to it, and says what it shows of the SDK. */
  look(value: Value): Origin;
  /** The spec changed a part of a value, or which items a list has and their order. */
  written(value: Value, how: 'part' | 'items'): void;
  /** Ends the test if the spec has made a change that the SDK's copy lacks. */
  requireInStep(): void;
  /** Whether this is the SDK's data, as the adapter copied it. */
  isCopy(value: Value): boolean;
  /** Ends the test if only the SDK could tell whether the two are one object. */
  requireOriginals(left: Value, right: Value): void;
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
  readonly shared: SharedData;
  readonly provenance: Provenance;
  readonly slips: Slips;
  readonly mocks: Mocks;
  readonly cleanups: (() => Promise<void> | void)[];
  /** The statement being run, for errors that arise outside it. */
  statement: Statement | undefined;
  /** A verdict reached inside a handler or listener, which the test's body has yet to notice. */
  stopped: Stop | undefined;
  noticeStop(): void;
  /** @param observed It read the SDK, or something that the SDK could have changed. */
  countCheck(observed?: boolean): void;
  warn(rule: string, message: string, span?: Span): void;
}
