import { parseFixtures } from '../stats/fixtures.js';
import { minuteRange, type Unit, units } from '../stats/intervals.js';
import { choice, page } from './pagination.js';
import { created, type Routes } from './route.js';

export const statsRoutes: Routes = {
  'GET /stats'(call) {
    const { principal, query, dialect } = call;
    principal.capability.require('stats', '*');
    const unit = choice(query, query.get('unit') ? 'unit' : 'by', Object.keys(units) as Unit[], 'minute');
    return page(call, principal.key.app.stats.intervals(unit, ...minuteRange(query)), {
      key: ({ id }) => id,
      render: (item) => item.render(dialect.version),
      direction: 'backwards',
    });
  },
  'POST /stats'({ principal, body }) {
    principal.capability.require('stats', '*');
    const minutes = parseFixtures(body);
    principal.key.app.stats.store(minutes);
    return created({ count: minutes.size });
  },
};
