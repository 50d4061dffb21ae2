import { HISTORIES } from '../simulation/defaults';
import { Check, Fault } from './fault';

const simulation: Check = { simulation: 'simulation', histories: HISTORIES };

const paging = (test: string): Check => ({ spec: 'test/simulation/paging.spec.ts', test });

const NO_RETRY = {
  law: 9,
  file: 'src/reading/reader.ts',
  find: 'backOff.wait(() => zone.run(retry),',
  replace: 'backOff.wait(() => undefined,',
};

/** Faults that do nothing wrong, and only leave work undone. */
export const PROGRESS_FAULTS: readonly Fault[] = [
  { name: 'a failed refresh is never tried again', ...NO_RETRY, check: simulation },
  {
    name: 'a failed refresh of pages is never tried again',
    ...NO_RETRY,
    check: paging('read again after a resync'),
  },
  {
    name: 'a failed refresh ends as a failed load',
    law: 9,
    file: 'src/reading/reader.ts',
    find: '!mayPass(error, current.options)',
    replace: 'true',
    check: simulation,
  },
  {
    name: 'the row of a write whose reply was lost is not read again',
    law: 9,
    file: 'src/saving/settle.ts',
    find: "if (verdict.kind === 'unknown') this.staleIds.push(id);",
    replace: "if (verdict.kind === 'unknown' && isCreate(write)) this.staleIds.push(id);",
    check: simulation,
  },
  {
    name: 'the verdict of a write in a scope that was left is never reported',
    law: 10,
    file: 'src/runtime/binding.ts',
    find: 'if (this.ownState && !this.hasEnded) this.#host.dispatch(action);',
    replace: '',
    check: simulation,
  },
];
