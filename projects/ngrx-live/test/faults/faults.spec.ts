import { readFileSync } from 'node:fs';
import { FAULTS } from './all-faults';
import { inLibrary, plant } from './fault';

// `npm run test:faults` takes minutes. These tell at once that a change has outdated its list.
describe('the faults that test:faults plants', () => {
  it.each(FAULTS)('can still be planted: $name', (fault) => {
    expect(plant(fault).source).not.toBe(readFileSync(inLibrary(fault.file), 'utf8'));
  });

  it('break each law of the manual', () => {
    const manual = readFileSync('docs/guarantees.md', 'utf8');
    const laws = [...manual.matchAll(/^(\d+)\. \*\*/gm)].map(([, law]) => Number(law));
    expect(new Set(FAULTS.flatMap(({ law }) => law ?? []))).toEqual(new Set(laws));
  });

  it('name tests that are there', () => {
    for (const { check } of FAULTS) {
      if ('spec' in check)
        expect(readFileSync(inLibrary(check.spec), 'utf8')).toContain(check.test);
    }
  });

  it('are refused if their text is gone from the file, or is there twice', () => {
    const [fault] = FAULTS;
    expect(() => plant({ ...fault, find: 'no such code' })).toThrow('has this text 0 times');
    expect(() => plant({ ...fault, find: 'const' })).toThrow('times, and not once');
  });
});
