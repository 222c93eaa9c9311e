import type { CellStatus, PointData, SdkData, TestData } from '../../types.js';
import type { Filter } from './filtered-list.js';
import { areas, areasOf, data } from '../store.js';
import { isFailing, isPassing, statusTable } from './status.js';

export function optionsOf(values: Iterable<string>): [string, string][] {
  return [...values].map((value) => [value, value]);
}

export const pointArea: Filter<PointData> = {
  name: 'area',
  label: 'Area',
  options: optionsOf(areas.keys()),
  keeps: (point, area) => point.area === area,
};

export const testArea: Filter<TestData> = {
  name: 'area',
  label: 'Area',
  options: optionsOf([...areas].flatMap(([name, { tests }]) => (tests.length > 0 ? name : []))),
  keeps: (test, area) => areasOf(test).includes(area),
};

export const testTier: Filter<TestData> = {
  name: 'tier',
  label: 'Tier',
  options: optionsOf(new Set(data.tests.map((test) => test.tier))),
  keeps: (test, tier) => test.tier === tier,
};

export type ChosenSdk = SdkData & { index: number };

/** The SDKs whose columns are shown, each with its index. */
export function chosenSdks(params?: URLSearchParams): ChosenSdk[] {
  const all = data.sdks.map((sdk, index) => ({ ...sdk, index }));
  const chosen = all.filter((sdk) => sdk.id === params?.get('sdk'));
  return chosen.length > 0 ? chosen : all;
}

/** The SDK chooses the columns, and the status must occur in one of them. The comparison is always of all SDKs. */
export function verdictFilters<T>(items: T[], statusesOf: (item: T) => CellStatus[]): Filter<T>[] {
  const occurring: Set<string> = new Set(items.flatMap(statusesOf));
  const groups: [string, string][] = [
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
    ...comparison(statusesOf),
  ];
}

function matches(status: CellStatus, wanted: string): boolean {
  if (wanted === 'failing') return isFailing(status);
  return wanted === 'not-pass' ? status !== 'pass' : status === wanted;
}

/** Compares only the SDKs that decided: one that was blocked, or could not run it, neither agrees nor differs. */
function comparison<T>(statusesOf: (item: T) => CellStatus[]): Filter<T>[] {
  const compared = data.sdks.filter((sdk) => sdk.run);
  if (compared.length < 2) return [];
  const onlyIn = compared.map(({ id, label }): [string, string] => [`only-${id}`, `Fails only in ${label}`]);
  return [
    {
      name: 'compare',
      label: 'Compare',
      options: [['differ', 'SDKs differ'], ...onlyIn],
      keeps(item, wanted) {
        const statuses = statusesOf(item);
        const failing = data.sdks.filter((_, sdk) => isFailing(statuses[sdk] ?? 'not-run'));
        if (failing.length === 0 || !statuses.some(isPassing)) return false;
        return wanted === 'differ' || (failing.length === 1 && wanted === `only-${failing[0]?.id}`);
      },
    },
  ];
}
