/** @import { CellStatus, PointData, TestData } from '../../types.js' */
/** @import { Filter } from './filtered-list.js' */
import { areas, areasOf, data } from '../store.js';
import { isFailing, statusTable } from './status.js';

/**
 * @param {Iterable<string>} values
 * @returns {[string, string][]}
 */
export function optionsOf(values) {
  return [...values].map((value) => [value, value]);
}

/** @type {Filter<PointData>} */
export const pointArea = {
  name: 'area',
  label: 'Area',
  options: optionsOf(areas.keys()),
  keeps: (point, area) => point.area === area,
};

/** @type {Filter<TestData>} */
export const testArea = {
  name: 'area',
  label: 'Area',
  options: optionsOf([...areas].flatMap(([name, { tests }]) => (tests.length > 0 ? name : []))),
  keeps: (test, area) => areasOf(test).includes(area),
};

/** @type {Filter<TestData>} */
export const testTier = {
  name: 'tier',
  label: 'Tier',
  options: optionsOf(new Set(data.tests.map((test) => test.tier))),
  keeps: (test, tier) => test.tier === tier,
};

/**
 * The SDKs whose columns are shown, each with its index.
 * @param {URLSearchParams} [params]
 */
export function chosenSdks(params) {
  const all = data.sdks.map((sdk, index) => ({ ...sdk, index }));
  const chosen = all.filter((sdk) => sdk.id === params?.get('sdk'));
  return chosen.length > 0 ? chosen : all;
}

/**
 * Two filters that work together: the SDK chooses the columns, and the status must occur in one of them.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => CellStatus[]} statusesOf
 * @returns {Filter<T>[]}
 */
export function verdictFilters(items, statusesOf) {
  /** @type {Set<string>} */
  const occurring = new Set(items.flatMap(statusesOf));
  /** @type {[string, string][]} */
  const groups = [
    ['failing', 'fail or deviation'],
    ['not-pass', 'anything but pass'],
  ];
  return [
    { name: 'sdk', label: 'SDK', options: data.sdks.map((sdk) => [sdk.id, sdk.label]), keeps: () => true },
    {
      name: 'status',
      label: 'Status',
      options: [...groups, ...optionsOf(Object.keys(statusTable).filter((status) => occurring.has(status)))],
      keeps(item, wanted, params) {
        const only = data.sdks.findIndex((sdk) => sdk.id === params.get('sdk'));
        return statusesOf(item).some((status, sdk) => (only < 0 || sdk === only) && matches(status, wanted));
      },
    },
  ];
}

/**
 * @param {CellStatus} status
 * @param {string} wanted
 */
function matches(status, wanted) {
  if (wanted === 'failing') return isFailing(status);
  return wanted === 'not-pass' ? status !== 'pass' : status === wanted;
}
