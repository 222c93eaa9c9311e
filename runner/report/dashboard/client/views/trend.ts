import type { Trend, TrendRun } from '../../types.js';
import { type Child, h, svg } from '../dom.js';
import { dateTime, figure, share } from '../format.js';
import { empty, heading, row, table } from '../parts/layout.js';
import { runStatuses } from '../parts/status.js';
import { data } from '../store.js';

export function trendView(): Child {
  const title = heading('Trend', 'Each dated run of an SDK. A hollow point is a run that is not whole.');
  if (data.trends.length === 0) return [title, empty('A trend needs two dated runs of one SDK.')];
  return [
    title,
    ...data.trends.map((trend) => h('section', {}, h('h2', {}, trend.name), chart(trend), runTable(trend))),
  ];
}

const frame = { width: 1100, height: 260, left: 56, right: 110, top: 16, bottom: 32 };

function chart({ name, runs }: Trend): HTMLElement {
  const times = runs.map((run) => Date.parse(run.startedAt));
  const [first, last] = [Math.min(...times), Math.max(...times)];
  const most = Math.max(1, ...runs.map((run) => run.total));
  const unit = 10 ** Math.floor(Math.log10(most / 4));
  const step = Math.ceil(Math.ceil(most / 4 / unit) * unit);
  const [right, bottom] = [frame.width - frame.right, frame.height - frame.bottom];
  const x = (run: TrendRun): number =>
    frame.left + ((Date.parse(run.startedAt) - first) / (last - first || 1)) * (right - frame.left);
  const y = (count: number): number => bottom - (count / (step * 4)) * (bottom - frame.top);

  const grid = [0, 1, 2, 3, 4].map((index) => [
    svg('line', { class: 'grid', x1: frame.left, x2: right, y1: y(index * step), y2: y(index * step) }),
    svg('text', { x: frame.left - 10, y: y(index * step) + 4, 'text-anchor': 'end' }, figure(index * step)),
  ]);
  const line = (
    kind: string,
    count: (run: TrendRun) => number,
  ):
    | SVGSymbolElement
    | SVGAElement
    | SVGScriptElement
    | SVGStyleElement
    | SVGTitleElement
    | SVGAnimateElement
    | SVGAnimateMotionElement
    | SVGAnimateTransformElement
    | SVGCircleElement
    | SVGClipPathElement
    | SVGDefsElement
    | SVGDescElement
    | SVGEllipseElement
    | SVGFEBlendElement
    | SVGFEColorMatrixElement
    | SVGFEComponentTransferElement
    | SVGFECompositeElement
    | SVGFEConvolveMatrixElement
    | SVGFEDiffuseLightingElement
    | SVGFEDisplacementMapElement
    | SVGFEDistantLightElement
    | SVGFEDropShadowElement
    | SVGFEFloodElement
    | SVGFEFuncAElement
    | SVGFEFuncBElement
    | SVGFEFuncGElement
    | SVGFEFuncRElement
    | SVGFEGaussianBlurElement
    | SVGFEImageElement
    | SVGFEMergeElement
    | SVGFEMergeNodeElement
    | SVGFEMorphologyElement
    | SVGFEOffsetElement
    | SVGFEPointLightElement
    | SVGFESpecularLightingElement
    | SVGFESpotLightElement
    | SVGFETileElement
    | SVGFETurbulenceElement
    | SVGFilterElement
    | SVGForeignObjectElement
    | SVGGElement
    | SVGImageElement
    | SVGLineElement
    | SVGLinearGradientElement
    | SVGMarkerElement
    | SVGMaskElement
    | SVGMetadataElement
    | SVGMPathElement
    | SVGPathElement
    | SVGPatternElement
    | SVGPolygonElement
    | SVGPolylineElement
    | SVGRadialGradientElement
    | SVGRectElement
    | SVGSetElement
    | SVGStopElement
    | SVGSVGElement
    | SVGSwitchElement
    | SVGTextElement
    | SVGTextPathElement
    | SVGTSpanElement
    | SVGUseElement
    | SVGViewElement =>
    svg('polyline', { class: kind, points: runs.map((run) => `${x(run)},${y(count(run))}`).join(' ') });
  const dots = runs.map((run) => {
    const about = [`${dateTime(run.startedAt)}: ${run.counts.pass} of ${run.total} pass`, ...run.caveats].join(', ');
    const kind = run.caveats.length > 0 ? 'hollow' : 'solid';
    return svg('circle', { class: kind, cx: x(run), cy: y(run.counts.pass), r: 4.5 }, svg('title', {}, about));
  });
  const ends = runs
    .slice(-1)
    .map(({ total, counts }) => [
      svg('text', { x: right + 12, y: y(total) }, `${figure(total)} tests`),
      svg(
        'text',
        { class: 'passing', x: right + 12, y: Math.max(y(counts.pass) + 4, y(total) + 16) },
        `${figure(counts.pass)} pass`,
      ),
    ]);
  const dates = [
    svg('text', { x: frame.left, y: frame.height - 8 }, dateTime(new Date(first).toISOString())),
    svg('text', { x: right, y: frame.height - 8, 'text-anchor': 'end' }, dateTime(new Date(last).toISOString())),
  ];
  const attributes = {
    viewBox: `0 0 ${frame.width} ${frame.height}`,
    role: 'img',
    'aria-label': `Passing tests of ${name} over time. The table below has the figures.`,
  };
  const lines = [line('total', (run) => run.total), line('passing', (run) => run.counts.pass)];
  return h('div', { class: 'panel chart' }, svg('svg', attributes, grid, lines, dots, ends, dates));
}

function runTable({ name, runs }: Trend): HTMLElement {
  const rows = runs
    .toReversed()
    .map((run) =>
      row(
        [dateTime(run.startedAt), run.caveats.flatMap((caveat) => [' ', h('span', { class: 'tag caveat' }, caveat)])],
        [
          run.version,
          run.revisions.join(', '),
          run.service,
          figure(run.total),
          ...runStatuses.map((status) => figure(run.counts[status])),
          share(run.counts.pass, run.total),
        ],
      ),
    );
  return table(`Runs of ${name}`, ['Run', 'Version', 'Specs', 'Service', 'Tests', ...runStatuses, 'Passing'], rows);
}
