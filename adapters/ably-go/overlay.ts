import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UsageError } from '../../runner/support/index.js';

/** The Go release that the edits below are tested with, and the oldest that they fit. */
export const goRelease = '1.26';

interface Edit {
  /** Under GOROOT/src. */
  file: string;
  /** Must match exactly once. */
  find: string | RegExp;
  /** As for `String.replace`: `$&` is what was found. */
  put: string;
}

const seededRandom = { find: 'linkname runtime_rand runtime.rand', put: 'linkname runtime_rand runtime.utsRandom' };

/** What testing/synctest lacks for driving an SDK. The `uts` functions are in driver/bubble/runtime.go.txt. */
const edits: Edit[] = [
  // The SDK holds mutexes across network calls, and a goroutine that waits for one would never count as idle.
  {
    file: 'runtime/runtime2.go',
    find: /var isIdleInSynctest = .*\{/,
    put: '$& waitReasonSyncMutexLock: true, waitReasonSyncRWMutexRLock: true, waitReasonSyncRWMutexLock: true,',
  },
  // Goroutines run in the order in which they became ready, each until it blocks.
  { file: 'runtime/proc.go', find: 'func runqput(pp *p, gp *g, next bool) {', put: '$& next = false;' },
  { file: 'runtime/proc.go', find: 'func retake(now int64) uint32 {', put: '$& if !utsOverdue() { return 0 };' },
  // Timers that fall due together fire in the order in which they were set.
  { file: 'runtime/time.go', find: 't.rand = cheaprand()', put: 't.rand = utsNextTimer()' },
  // The seed decides the order of maps, the choice among ready cases of a select, and math/rand.
  { file: 'runtime/rand.go', find: 'globalRand.state.Init(*seed)', put: 'clear(seed[:]); $&' },
  { file: 'runtime/rand.go', find: 'func rand() uint64 {', put: '$& if getg().bubble != nil { return uts.salt };' },
  { file: 'runtime/select.go', find: 'cheaprandn(', put: 'utsSelect(' },
  { file: 'math/rand/rand.go', ...seededRandom },
  { file: 'math/rand/v2/rand.go', ...seededRandom },
  // A panic ends its goroutine, and the test, but not the process.
  { file: 'runtime/panic.go', find: 'preprintpanics(&p)', put: 'utsPanicked(p.arg); $&' },
  // Package net can open no socket, whatever transport the SDK makes for itself. The driver hears of it through Dial.
  {
    file: 'net/sock_posix.go',
    find: /func socket\(.*\{/,
    put: '$& if dial := DefaultResolver.Dial; dial != nil { dial(ctx, net, "") }; if true { return nil, syscall.EACCES };',
  },
];

/**
 * Writes edited copies of a few files of Go's standard library into `folder`, and returns the file for
 * `go build -overlay`. The installation itself is only read. No edit adds a line, so stack traces stay true.
 */
export async function writeOverlay(goRoot: string, addition: string, folder: string): Promise<string> {
  const replaced = { [join(goRoot, 'src/runtime/uts.go')]: addition };
  for (const file of new Set(edits.map((edit) => edit.file))) {
    const original = join(goRoot, 'src', file);
    let text = await readFile(original, 'utf8').catch(() => '');
    for (const { find, put } of edits.filter((edit) => edit.file === file)) {
      if (text.split(find).length !== 2) throw unfamiliar(original);
      text = text.replace(find, put);
    }
    const copy = join(folder, `${file.replaceAll('/', '-')}.txt`);
    await writeFile(copy, text);
    replaced[original] = copy;
  }
  const overlay = join(folder, 'overlay.json');
  await writeFile(overlay, JSON.stringify({ Replace: replaced }));
  return overlay;
}

function unfamiliar(file: string): UsageError {
  const fix = `Install Go ${goRelease}, or set GOTOOLCHAIN=go${goRelease}.0`;
  return new UsageError(
    'MISSING_TOOLCHAIN',
    `--adapter ably-go does not know this release of Go: ${file} has changed. ${fix}.`,
  );
}
