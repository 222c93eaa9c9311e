/** @import { DashboardData, Detail, PointData, TestData } from '../types.js' */

/** @param {string} id */
function readBlock(id) {
  return JSON.parse(document.getElementById(id)?.textContent ?? 'null');
}

/** @type {DashboardData} */
export const data = readBlock('data');

export const pointById = new Map(data.points.map((point) => [point.id, point]));
export const testById = new Map(data.tests.map((test) => [test.id, test]));
const testIndex = new Map(data.tests.map((test, index) => [test, index]));

const noArea = 'No spec point';

/** @param {TestData} test */
export function areasOf(test) {
  const areas = test.specPoints.map((id) => pointById.get(id)?.area ?? noArea);
  return areas.length > 0 ? [...new Set(areas)] : [noArea];
}

/** @type {Map<string, { points: PointData[], tests: TestData[] }>} */
export const areas = new Map();

/** @param {string} name */
function area(name) {
  const found = areas.get(name) ?? { points: [], tests: [] };
  areas.set(name, found);
  return found;
}

for (const point of data.points) area(point.area).points.push(point);
for (const test of data.tests) for (const name of areasOf(test)) area(name).tests.push(test);

/** @param {number[]} indexes */
export function testsAt(indexes) {
  return indexes.flatMap((index) => data.tests[index] ?? []);
}

/** @type {(Detail | null)[][]} */
const details = [];

/**
 * @param {TestData} test
 * @param {number} sdk
 */
export function detailOf(test, sdk) {
  details[sdk] ??= readBlock(`details-${sdk}`);
  return details[sdk]?.[testIndex.get(test) ?? -1] ?? undefined;
}
