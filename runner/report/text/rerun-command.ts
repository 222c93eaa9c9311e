import { builtInAdapters } from '../../sdk/index.js';
import { quote } from '../../support/index.js';
import type { Outcome } from '../model/types.js';

/** The shell command that runs one test again, as far as the results record how it ran. */
export function rerunCommand({ test, part }: Outcome): string {
  const { sdk, spec, seed, filters, service, options: given } = part;
  const options = [
    ['--adapter', given?.adapter ?? (builtInAdapters.includes(sdk.name) ? sdk.name : 'ADAPTER')],
    given?.sdk === undefined ? [] : ['--sdk', given.sdk],
    given?.deviations !== undefined && test.adapted ? ['--deviations', given.deviations] : [],
    ['--grep', `^${test.id.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}$`],
    seed === undefined ? [] : ['--seed', String(seed)],
    filters?.errata === false ? ['--no-errata'] : [],
    (given?.errataDirs ?? filters?.errataDirs ?? []).flatMap((folder) => ['--errata-dir', folder]),
    service?.kind === 'endpoint' && test.tier !== 'unit' ? ['--endpoint', service.endpoint] : [],
  ];
  return ['uts', 'run', ...((given ?? spec)?.sources ?? []), ...options.flat(), '--trace'].map(quote).join(' ');
}
