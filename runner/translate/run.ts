import { Pacer } from './clock/pacer.js';
import { World } from './clock/world.js';
import type { Expression, Span, Statement } from '../spec/index.js';
import type { CaseResult, Warning } from '../results/index.js';
import { Random } from '../support/index.js';
import { Fibers } from './fibers.js';
import { Mocks } from './builtins/mocks/mocks.js';
import { Order } from './order.js';
import { Owed } from './owed.js';
import { Provenance } from './provenance.js';
import { Loans } from './bridge/loans.js';
import { Bridge } from './bridge/bridge.js';
import { fixedOutcome } from './resolve/truisms.js';
import type { RunningTest, RunOptions } from './running-test.js';
import type { Stop } from './stop.js';
import { Overwritten } from './overwritten.js';
import type { Code } from './resolve/code.js';
import { Slips } from './slips.js';

/** The virtual clock starts at the same moment in every test: 2025-01-01T00:00:00Z. */
const virtualStart = 1_735_689_600_000;

/** Everything that one execution of one test holds. */
export class Run implements RunningTest {
  readonly world: World;
  readonly pacer: Pacer;
  readonly random: Random;
  readonly fibers: Fibers = new Fibers(this);
  readonly order: Order = new Order(this);
  readonly owed = new Owed();
  readonly provenance = new Provenance();
  readonly overwritten: Overwritten = new Overwritten(this);
  readonly slips: Slips = new Slips(this);
  readonly shared: Loans = new Loans(this);
  readonly bridge: Bridge = new Bridge(this);
  readonly mocks: Mocks;
  readonly warnings: Warning[] = [];
  /** The rows of a table of test cases. */
  readonly rows: (Pick<CaseResult, 'name' | 'assertions'> & { stop?: Stop })[] = [];
  readonly cleanups: (() => Promise<void> | void)[] = [];
  /** What is known of the test before it runs. */
  code: Code | undefined;
  assertions = 0;
  /** The checks that observed the SDK. */
  sdkAssertions = 0;
  statement: Statement | undefined;
  stopped: Stop | undefined;

  constructor(readonly options: RunOptions) {
    const wallClock = options.service !== undefined;
    this.world = new World(wallClock ? Date.now() : virtualStart);
    this.pacer = new Pacer(this.world, wallClock, () => this.noticeStop());
    // Against a real service, names from an earlier run with the same seed would still be in use.
    this.random = new Random(~options.seed ^ (options.service?.endpoint ? Date.now() : 0));
    this.mocks = new Mocks(this);
  }

  noticeStop(): void {
    if (this.stopped && !this.fibers.inside) throw this.stopped;
  }

  /** A condition that holds on every SDK observes none. One that does observe is enough, so later ones are not asked. */
  countCheck(observed = true, condition?: Expression): void {
    this.assertions++;
    if (!this.bridge.tookPart || !observed) return;
    if (this.sdkAssertions === 0 && condition && this.code && fixedOutcome(this.code, condition)) return;
    this.sdkAssertions++;
  }

  warn(rule: string, message: string, span: Span | undefined = this.statement?.span): void {
    const warning = { rule, message, file: span?.block.file ?? this.options.file.file, line: span?.line ?? 1 };
    if (!this.warnings.some((other) => other.rule === rule && other.line === warning.line)) this.warnings.push(warning);
  }
}
