import { EXCUSE_CAPS, HISTORIES } from './defaults';
import { checkHistories } from './excuses';
import { simulate } from './simulate';

describe('several stores and one server, on a bad network', () => {
  it(
    `keep laws 1 to 13, and leave no work undone, in ${HISTORIES} histories`,
    () => checkHistories(simulate, EXCUSE_CAPS, HISTORIES),
    600_000,
  );
});
