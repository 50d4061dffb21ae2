import { checkHistories } from '../excuses';
import { EXCUSE_CAPS, HISTORIES } from './defaults';
import { simulate } from './simulate';

describe('tabs that crash and start again, on a bad network', () => {
  it(
    `keep the laws and finish their work, in ${HISTORIES} histories`,
    () => checkHistories(simulate, EXCUSE_CAPS, HISTORIES),
    300_000,
  );
});
