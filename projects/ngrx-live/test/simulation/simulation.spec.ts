import { simulate } from './simulate';

describe('several stores and one server, on a bad network', () => {
  it.each([0, 100, 200, 300, 400])('keep laws 1 to 10 in 100 histories from seed %i', (first) => {
    for (let seed = first; seed < first + 100; seed++) expect(() => simulate(seed)).not.toThrow();
  });

  it('keep them where a late patch meets the empty reply to a write', () => {
    expect(() => simulate(8560)).not.toThrow();
  });
});
