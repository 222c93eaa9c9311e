import { builtInAdapters } from '../../sdk/index.js';
import type { Outcome } from '../model/types.js';

/** The shell command that runs one test again, as far as the results record how it ran. */
export function rerunCommand({ test, part }: Outcome): string {
  const { sdk, spec, seed, filters, service } = part;
  const options = [
    ['--adapter', builtInAdapters.includes(sdk.name) ? sdk.name : 'ADAPTER'],
    ['--grep', `^${test.id.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}$`],
    seed === undefined ? [] : ['--seed', String(seed)],
    filters?.errata === false ? ['--no-errata'] : [],
    (filters?.errataDirs ?? []).flatMap((folder) => ['--errata-dir', folder]),
    service?.kind === 'endpoint' && test.tier !== 'unit' ? ['--endpoint', service.endpoint] : [],
  ];
  return ['uts', 'run', ...(spec?.sources ?? []), ...options.flat(), '--trace'].map(quote).join(' ');
}

function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
