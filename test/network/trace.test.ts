import { expect } from 'chai';
import { Trace } from '../../runner/network/trace.js';

function notes(count: number) {
  const trace = new Trace();
  for (let at = 1; at <= count; at++) trace.add(at, 'note', `event ${at}`);
  return trace.entries().map(({ summary }) => summary);
}

describe('the limits on a trace', () => {
  it('keep 200 events whole', () => {
    expect(notes(200)).to.have.length(200).and.include('event 1');
  });

  it('keep the last 200 of more, and say how many are left out', () => {
    const kept = notes(5000);
    expect(kept).to.have.length(201);
    expect(kept.slice(0, 2)).to.deep.equal(['4800 earlier events are left out', 'event 4801']);
    expect(kept.at(-1)).to.equal('event 5000');
  });

  it('cut a long URL and a long body at 2,000 characters', () => {
    const trace = new Trace();
    const url = `https://example.com/${'u'.repeat(5000)}`;
    const body = Buffer.alloc(1 << 20, 'b');
    trace.add(0, 'out', { type: 'http.request', id: 1, method: 'POST', url, headers: {}, body });
    expect(trace.entries()[0]).to.include({
      summary: `${`POST ${url}`.slice(0, 2000)}…`,
      detail: `${'b'.repeat(2000)}…`,
    });
  });
});
