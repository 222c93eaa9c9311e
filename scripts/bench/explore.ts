import { median, peakMegabytes, seconds, type Command } from './measure.js';

const sizes = [3000, 30_000];

/** The rows of the table of `uts explore`. The time includes start-up, shrinking and the reports. */
export async function* exploreRows(
  cli: string,
  out: string,
  rounds: number,
  testsRun: () => number,
): AsyncGenerator<string> {
  const explore = (walks: number): Command => ({ args: [cli, 'explore', '--walks', String(walks), '--out', out] });
  yield '| Walks on ably-js | Tests | Seconds | Walks a second | At least | Peak MB |\n|--:|--:|--:|--:|--:|--:|';
  for (const walks of sizes) {
    const began = performance.now();
    const peak = await peakMegabytes(explore(walks));
    // The long search is taken once, and is long enough that looking at its memory costs it little.
    const times = walks === sizes[0] ? [] : [(performance.now() - began) / 1000];
    while (walks === sizes[0] && times.length < rounds) times.push(await seconds(explore(walks)));
    const time = median(times);
    yield `| ${[walks, testsRun(), time.toFixed(1), Math.round(walks / time), 100, Math.round(peak)].join(' | ')} |`;
  }
}
