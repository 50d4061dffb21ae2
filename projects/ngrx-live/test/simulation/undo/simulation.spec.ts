import { checkHistories } from '../excuses';
import { EXCUSE_CAPS, HISTORIES } from './defaults';
import { simulate } from './simulate';

describe("undo and redo among another client's writes", () => {
  it(
    `keep their laws, and are done if nobody interferes, in ${HISTORIES} histories`,
    () => checkHistories(simulate, EXCUSE_CAPS, HISTORIES),
    600_000,
  );
});
