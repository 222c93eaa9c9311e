import type { Correction, Hunk, Source, TestData } from '../../types.js';
import { type Child, h } from '../dom.js';
import { correctionAt, data, detailOf, sourceOf } from '../store.js';
import { codeFigure, codeLine, empty } from './layout.js';

/** The test as its author wrote it, then what each erratum changed before it ran. */
export function sourceSections(test: TestData): Child {
  const source = sourceOf(test);
  const applied = new Set(data.sdks.flatMap((_, sdk) => detailOf(test, sdk)?.errata ?? []));
  const corrections = (source?.corrections ?? []).flatMap((index) => correctionAt(index) ?? []);
  const errata = [...applied].map((name) =>
    erratumCard(
      name,
      corrections.filter(({ erratum }) => erratum === name),
    ),
  );
  return [
    h('h2', {}, 'Source'),
    source ? listing(test, source) : empty('The specs were not found where this report was written.'),
    errata.length > 0 && [h('h2', {}, 'Errata'), errata],
  ];
}

function listing(test: TestData, { line, text, current }: Source): Child {
  const stoppedAt = (number: number): string[] =>
    data.sdks.flatMap(({ label }, sdk) => {
      const failure = detailOf(test, sdk)?.failure;
      return current && failure?.file === test.file && failure.line === number ? label : [];
    });
  const lines = text.split('\n').map((each, index) => {
    const sdks = stoppedAt(line + index);
    const note = sdks.length > 0 && h('span', { class: 'stopped-by' }, `← ${sdks.join(', ')} stopped here`);
    return codeLine(note ? 'stop' : '', line + index, [each, note]);
  });
  return [
    !current && h('p', { class: 'notices warning' }, 'This text is from another revision than the one that ran.'),
    codeFigure(`${test.file}:${line}`, lines, 'source'),
  ];
}

function erratumCard(name: string, corrections: Correction[]): HTMLElement {
  return h(
    'section',
    { class: 'panel verdict', 'aria-label': `Erratum ${name}` },
    h('h3', { class: 'id' }, name),
    h('p', { class: 'why' }, corrections[0]?.reason ?? 'Its edits were not found where this report was written.'),
    corrections.flatMap(({ hunks }) => hunks).map(diff),
  );
}

const kinds: Record<string, string> = { '+': 'added', '-': 'removed' };

function diff({ file, line, lines }: Hunk): HTMLElement {
  const drawn = lines.map((text) => codeLine(kinds[text.charAt(0)] ?? '', text.charAt(0), text.slice(1)));
  return codeFigure(`${file}:${line}`, drawn, 'diff');
}
