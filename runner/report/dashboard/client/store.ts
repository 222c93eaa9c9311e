import type { Correction, DashboardData, Detail, PointData, Source, Sources, TestData } from '../types.js';

function readBlock<T>(id: string): T {
  return JSON.parse(document.getElementById(id)?.textContent ?? 'null');
}

export const data: DashboardData = readBlock('data');

export const pointById = new Map(data.points.map((point) => [point.id, point]));
export const testById = new Map(data.tests.map((test) => [test.id, test]));
const testIndex = new Map(data.tests.map((test, index) => [test, index]));

const noArea = 'No spec point';

export function areasOf(test: TestData): string[] {
  const areas = test.specPoints.map((id) => pointById.get(id)?.area ?? noArea);
  return areas.length > 0 ? [...new Set(areas)] : [noArea];
}

export const areas: Map<string, { points: PointData[]; tests: TestData[] }> = new Map();

function area(name: string): { points: PointData[]; tests: TestData[] } {
  const found = areas.get(name) ?? { points: [], tests: [] };
  areas.set(name, found);
  return found;
}

for (const point of data.points) area(point.area).points.push(point);
for (const test of data.tests) for (const name of areasOf(test)) area(name).tests.push(test);

export function testsAt(indexes: number[]): TestData[] {
  return indexes.flatMap((index) => data.tests[index] ?? []);
}

const details: (Detail | null)[][] = [];

export function detailOf(test: TestData, sdk: number): Detail | undefined {
  details[sdk] ??= readBlock(`details-${sdk}`);
  return details[sdk]?.[testIndex.get(test) ?? -1] ?? undefined;
}

let sources: Sources | undefined;

export function sourceOf(test: TestData): Source | undefined {
  sources ??= readBlock<Sources>('sources');
  return sources.tests[testIndex.get(test) ?? -1] ?? undefined;
}

export function correctionAt(index: number): Correction | undefined {
  return sources?.corrections[index];
}
