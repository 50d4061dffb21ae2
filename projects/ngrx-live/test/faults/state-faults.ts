import { Check, Fault } from './fault';

const adapterLaw = (law: number): Check => ({
  spec: 'src/adapter/laws.spec.ts',
  test: `keeps law ${law}`,
});

/** Laws 1 to 6, which property tests check against a naive model. */
export const STATE_FAULTS: readonly Fault[] = [
  {
    name: 'a spread or JSON leaves the entities out',
    law: 1,
    file: 'src/adapter/entity-state.ts',
    find: 'const ENTITIES = {\n  enumerable: true,',
    replace: 'const ENTITIES = {\n  enumerable: false,',
    check: adapterLaw(1),
  },
  {
    name: 'a state that comes from JSON takes the order of its keys',
    law: 2,
    file: 'src/adapter/entity-state.ts',
    find: 'for (const id of ids) {',
    replace: 'for (const id of Object.keys(entities)) {',
    check: adapterLaw(2),
  },
  {
    name: "7 and '7' are two rows",
    law: 3,
    file: 'src/table/slots.ts',
    find: 'return `${index}` === id ? index : NO_INDEX;',
    replace: 'return NO_INDEX;',
    check: adapterLaw(3),
  },
  {
    name: 'a row that takes an id overwrites the one that is about to leave it',
    law: 4,
    file: 'src/adapter/update-many.ts',
    find: 'if (inTheWay) stepAside(rows, inTheWay, waiting);',
    replace: '',
    check: adapterLaw(4),
  },
  {
    name: 'an equal entity replaces the old one',
    law: 5,
    file: 'src/adapter/operations.ts',
    find: 'reuse(rows.get(id), entity)',
    replace: 'entity',
    check: adapterLaw(5),
  },
  {
    name: 'a view with a limit still counts a match that has left behind it',
    law: 6,
    file: 'src/query/matches.ts',
    find: 'this.total--;',
    replace: "if (place === 'sorted') this.total--;",
    check: { spec: 'src/query/queries.spec.ts', test: 'law 6' },
  },
];
