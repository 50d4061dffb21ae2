import { Browser, settled } from './offline-browser';

export const rows = [{ id: 1, name: 'a', price: 1 }];

export async function openLoaded(browser: Browser, setting = {}) {
  const tab = await browser.open(setting);
  await tab.loadWith(rows);
  return tab;
}

/** Both show `rows`, and the first has the lock. */
export async function openTwo(browser: Browser, setting = {}) {
  const first = await openLoaded(browser, setting);
  const second = await browser.open(setting);
  (await second.request('list')).reply(rows);
  await settled();
  return [first, second];
}

/** The operations of a tab's open requests, without its reads. */
export const writesOf = (tab) => tab.asked().filter((name) => name !== 'list' && name !== 'get');

/** Answers a tab's reads from these rows, until it makes no more. */
export async function answerReads({ backend }, entities) {
  for (;;) {
    await settled();
    const read = backend.requests.find(({ operation }) => ['list', 'get'].includes(operation));
    if (!read) return;
    const [id] = read.args;
    read.reply(
      read.operation === 'list' ? entities : (entities.find((row) => row.id === id) ?? null),
    );
  }
}
