import type { CodeBlock, SpecFile, SpecTest } from '../types.js';
import { packageRoot } from '../../support/index.js';
import { followTests } from '../follow-tests.js';
import { correctTest } from './correct.js';
import { isAsPinned, isUpstream, Lineage } from './lineage.js';
import { codeHash } from './pins.js';
import { regexOf } from './search.js';
import { type ErrataSet, type Erratum, type IdSet, Misfit, type Pointer } from './types.js';

const matchesAny = (globs: string[], names: string[]): boolean =>
  globs.some((source) => names.some((name) => regexOf(source).test(name)));

export const isPattern = ({ tests, files }: Erratum): boolean => tests.globs.length + files.length > 0;

export const isBundled = ({ root, file }: SpecFile): boolean => root === packageRoot && file.startsWith('specs/');

/** What an erratum may know a test by. */
interface Names {
  ids: string[];
  files: string[];
  upstream: boolean;
}

/** Finds the tests that one folder's errata mean, in a checkout whose IDs and files may have changed since. */
export class Selector {
  readonly #lineage: Lineage;
  readonly #byId: Map<string, SpecTest>;
  readonly #files: Set<string>;
  readonly #names = new Map<string, Names>();
  readonly #meant = new Map<Erratum, Map<string, string[]>>();

  /** `tests` are as written: all of the checkout's, unless none of them has moved. */
  constructor(
    private readonly set: ErrataSet,
    private readonly tests: SpecTest[],
  ) {
    this.#lineage = new Lineage(set.pins, tests);
    this.#byId = new Map(tests.toReversed().map((test) => [test.id, test]));
    this.#files = new Set(tests.map(({ file }) => file));
  }

  /** The present ID of the test that the erratum calls `id`: none if it is gone, and two if it could be either. */
  meant(erratum: Erratum, id: string): string[] {
    const known = this.#meant.get(erratum) ?? new Map<string, string[]>();
    this.#meant.set(erratum, known);
    if (!known.has(id))
      known.set(
        id,
        this.#candidates(erratum, id).map((test) => test.id),
      );
    return known.get(id)!;
  }

  names(erratum: Erratum, test: SpecTest, ids = erratum.tests.ids): boolean {
    return ids.some((id) => this.meant(erratum, id).includes(test.id));
  }

  isInDoubt(erratum: Erratum, test: SpecTest): boolean {
    return erratum.tests.ids
      .map((id) => this.meant(erratum, id))
      .some((ids) => ids.length > 1 && ids.includes(test.id));
  }

  selects(erratum: Erratum, test: SpecTest): boolean {
    const { ids, files, upstream } = this.#namesOf(test);
    const byGlob =
      (upstream || this.set.added) && (matchesAny(erratum.tests.globs, ids) || matchesAny(erratum.files, files));
    return (byGlob || this.names(erratum, test)) && !this.#includes(erratum, erratum.except, test);
  }

  /** Whether the erratum changed the test when it was pinned. */
  changedWhenPinned({ name }: Erratum, test: SpecTest): boolean {
    return this.set.pinned && (this.#lineage.pinOf(test)?.errata.includes(name) ?? false);
  }

  /** Whether code that looks corrected can be taken to be. */
  confirmsAdoption({ name }: Erratum, test: SpecTest, asWritten: CodeBlock[]): boolean {
    const results = (this.set.pinned && this.#lineage.pinOf(test)?.results) || {};
    return !Object.hasOwn(results, name) || results[name]!.includes(codeHash(asWritten));
  }

  isRewritten(test: SpecTest): boolean {
    const pin = this.#lineage.pinOf(test);
    return pin !== undefined && !isAsPinned(pin, test);
  }

  pointedAt(erratum: Erratum, { file, tests, except }: Pointer): SpecTest[] | Misfit {
    const inFile = this.tests.filter((test) => this.#namesOf(test).files.includes(file));
    const pool = inFile.length > 0 ? inFile : this.tests.filter((test) => this.names(erratum, test, tests?.ids ?? []));
    if (pool.length === 0) return new Misfit('absent', `${file} does not exist`);
    const missing = tests?.ids.find((id) => pool.filter((test) => this.names(erratum, test, [id])).length !== 1);
    const chosen = pool.filter(
      (test) => (!tests || this.#includes(erratum, tests, test)) && !this.#includes(erratum, except, test),
    );
    return missing || chosen.length === 0 ? new Misfit('absent', `${file} has no test ${missing ?? 'to run'}`) : chosen;
  }

  #includes(erratum: Erratum, { ids, globs }: IdSet, test: SpecTest): boolean {
    return this.names(erratum, test, ids) || matchesAny(globs, this.#namesOf(test).ids);
  }

  #candidates(erratum: Erratum, id: string): SpecTest[] {
    const [named, followed] = [this.#byId.get(id), this.#lineage.testOf(id)];
    if (this.set.pinned && this.#lineage.knows(id)) return followed ? [followed] : [];
    if (named && named === followed && !erratum.digest) return [named];

    // Nothing says which revision this name is from, so the erratum's own text has to tell.
    const digest = erratum.tests.ids.includes(id) ? erratum.digest : undefined;
    if (named && named.digest === digest) return [named];
    const guess = followTests([{ id, fingerprint: digest }], this.tests).get(id);
    if (guess && guess.digest === digest) return [guess];
    const isFree = guess && !(this.set.pinned && this.#lineage.pinOf(guess));
    const all = [...new Set([named, followed ?? (!named && isFree ? guess : undefined)])].filter(
      (test) => test !== undefined,
    );
    if (all.length < 2) return all;
    const fitting = all.filter((test) => !(correctTest(erratum, test, true) instanceof Misfit));
    return fitting.length > 0 ? fitting : all;
  }

  #namesOf(test: SpecTest): Names {
    let names = this.#names.get(test.id);
    if (names) return names;
    const lineage = this.#lineage;
    const pin = lineage.pinOf(test);
    const former = lineage.formerFiles(test);
    // A pinned name means what it meant then. Any other means what it means now, unless nothing has it any more.
    const [ids, files] = this.set.pinned
      ? [
          pin && lineage.knows(test.id) ? [pin.id] : [pin?.id ?? test.id, test.id],
          former.length > 0 && lineage.knowsFile(test.file) ? former : [...former, test.file],
        ]
      : [
          pin && !this.#byId.has(pin.id) ? [pin.id, test.id] : [test.id],
          [...former.filter((file) => !this.#files.has(file)), test.file],
        ];
    this.#names.set(test.id, (names = { ids, files, upstream: files.some(isUpstream) }));
    return names;
  }
}
