import { HISTORIES } from '../simulation/order/defaults';
import { Check, Fault } from './fault';

const simulation: Check = { simulation: 'simulation/order', histories: HISTORIES };

/** Law 15, which the simulation of order checks. */
export const ORDER_FAULTS: readonly Fault[] = [
  {
    name: 'a child does not wait for a parent whose id the app has made',
    law: 15,
    file: 'src/saving/parents.ts',
    find: 'if (ownsId || !makesNewRow(write)) return;',
    replace: 'return;',
    check: simulation,
  },
  {
    name: 'a child is sent though its parent was refused',
    law: 15,
    file: 'src/saving/parents.ts',
    find: "isSure && ending.verdict.kind === 'refused'",
    replace: 'false',
    check: simulation,
  },
  {
    name: 'a child does not follow the retry of its parent',
    law: 15,
    file: 'offline/src/outbox-commands.ts',
    find: '!!parent && isChildOf(parent, entry)',
    replace: 'false',
    check: simulation,
  },
  {
    name: 'the backlog holds nothing',
    law: 15,
    file: 'offline/src/backlog.ts',
    find: 'const isHeld = this.#isCatchingUp &&',
    replace: 'const isHeld = false &&',
    check: simulation,
  },
  {
    name: 'a child loses its place while the end of its parent is being stored',
    law: 15,
    file: 'offline/src/kept-writes.ts',
    find: 'backlog.waitFor(stored);',
    replace: '',
    check: simulation,
  },
  {
    name: 'a write that keeps failing never steps aside',
    law: 15,
    file: 'offline/src/kept-set.ts',
    find: 'MAX_OWN_FAILURES = 3',
    replace: 'MAX_OWN_FAILURES = Infinity',
    check: simulation,
  },
  {
    name: 'a write steps aside though it is the network that fails',
    law: 15,
    file: 'offline/src/kept-set.ts',
    find: "if (failure === 'failed' || failure === 'busy')",
    replace: 'if (failure)',
    check: simulation,
  },
  {
    name: 'a bulk is split',
    law: 15,
    file: 'src/saving/saving-part.ts',
    find: '!travelsInBulk(write)',
    replace:
      '!travelsInBulk(write) || write.context.scheduler.rowOf(write.context.binding, write.id).length',
    check: simulation,
  },
  {
    name: 'a bulk is split after a reload',
    law: 15,
    file: 'offline/src/kept-writes.ts',
    find: 'entry.set && last?.[0].set === entry.set',
    replace: 'false',
    check: simulation,
  },
  {
    name: 'a refused create is not tried with the edits that correct it',
    law: 15,
    file: 'offline/src/kept-request.ts',
    find: '[400, 409, 413, 422]',
    replace: '[400]',
    check: simulation,
  },
];
