import { plainSetup, type Setup, type Step, type Walk } from '../walk/walk.js';

/** Gives the part of a walk that was taken up to the finding, or nothing if the finding is gone. */
export type Attempt = (walk: Walk) => Promise<Walk | undefined>;

function* shorter({ setup, steps }: Walk): Generator<Walk> {
  for (let size = Math.ceil(steps.length / 2); size >= 1; size = size > 4 ? Math.ceil(size / 2) : size - 1) {
    for (let end = steps.length; end >= size; end -= size > 4 ? size : 1)
      yield { setup, steps: steps.toSpliced(end - size, size) };
  }
}

function* plainerSetups({ setup, steps }: Walk): Generator<Walk> {
  const changes = (Object.keys(plainSetup) as (keyof typeof plainSetup)[]).filter(
    (name) => setup[name] !== plainSetup[name],
  );
  if (changes.length > 1) yield { setup: { ...setup, ...plainSetup }, steps };
  for (const name of changes) yield { setup: { ...setup, [name]: plainSetup[name] } as Setup, steps };
  if (setup.auth === 'url') yield { setup: { ...setup, auth: 'callback' }, steps };
}

function* plainerSteps({ setup, steps }: Walk): Generator<Walk> {
  const changed = (index: number, change: Partial<Step>): Walk => ({
    setup,
    steps: steps.with(index, { ...steps[index]!, ...change }),
  });
  for (const [index, { picks, inside, backToBack }] of steps.entries()) {
    if (inside) yield changed(index, { inside: undefined });
    if (backToBack) yield changed(index, { backToBack: false });
    const chosen = [...picks.keys()].filter((place) => picks[place] !== 0);
    if (chosen.length > 1) yield changed(index, { picks: picks.map(() => 0) });
    for (const place of chosen) yield changed(index, { picks: picks.with(place, 0) });
  }
}

/** Makes a walk shorter and plainer until no single change keeps the finding. */
export async function shrink(start: Walk, attempt: Attempt): Promise<Walk> {
  let best = start;
  const tried = new Set<string>();
  for (let improved = true; improved;) {
    improved = false;
    for (const candidates of [plainerSetups, shorter, plainerSteps]) {
      // After a change that is kept, the next candidate stands in its place.
      for (let list = [...candidates(best)], place = 0; place < list.length; place++) {
        const key = JSON.stringify(list[place]);
        const kept = !tried.has(key) && (await attempt(list[place]!));
        tried.add(key);
        if (!kept) continue;
        [best, improved, list, place] = [kept, true, [...candidates(kept)], place - 1];
      }
    }
  }
  return best;
}
