import assert from 'node:assert/strict';
import { describe } from 'node:test';
import type { Page } from 'playwright-core';
import { expectText, expectTexts, expectValue, textsOf } from './harness/eventually';
import { holdRequests, setServer } from './harness/network';
import { button, expectConnection, toast } from './harness/shell';
import { useDemo } from './harness/use-demo';
import type { Visit } from './harness/visit';

const rows = (page: Page) => page.locator('tbody tr');
const row = (page: Page, hasText: string) => rows(page).filter({ hasText });
const addForm = (page: Page) => page.getByRole('form', { name: 'Add articles' });
const selection = (page: Page) => page.getByRole('region', { name: 'Selected article' });

async function openArticles(visit: Visit) {
  const page = await visit.open('/articles');
  await rows(page).first().waitFor();
  await expectConnection(page, 'Live');
  return page;
}

async function add(page: Page, titles: string[], category: string) {
  await addForm(page).getByLabel('Titles').fill(titles.join('\n'));
  await addForm(page).getByLabel('Category').fill(category);
  await button(page, 'Add').click();
}

describe('the articles screen', () => {
  const it = useDemo();

  it('lists the articles by category, with their total', async (visit) => {
    const page = await openArticles(visit);
    const categories = ['Angular', 'NgRx', 'RxJS', 'Testing'].flatMap((c) => [c, c, c]);
    await expectTexts(page.locator('td.mat-column-category'), categories);
    await expectText(page.getByText(/^\s*\d+ articles/), '12 articles');
  });

  it('shows a new article at once, and keeps its row when it gets its id', async (visit) => {
    const page = await openArticles(visit);
    const release = await holdRequests(page, '/api/articles');
    await add(page, ['First of all'], 'A11y');
    await expectText(rows(page).first(), '… First of all Saving A11y');
    await button(page, 'First of all').click();
    const element = await rows(page).first().elementHandle();

    release();
    await expectText(row(page, 'First of all'), '13 First of all A11y');
    await expectValue(selection(page).getByLabel('Select by id'), '13');
    await expectValue(addForm(page).getByLabel('Titles'), '');
    assert.ok(await element?.evaluate((node) => node.isConnected));
  });

  it('selects by id, and an edit reaches a second tab', async (visit) => {
    const second = await openArticles(visit);
    const page = await openArticles(visit);
    await selection(page).getByLabel('Select by id').fill('999');
    await expectText(selection(page).getByRole('status'), 'There is no article 999.');

    await selection(page).getByLabel('Select by id').fill('1');
    await expectValue(selection(page).getByLabel('Title'), 'Why normalise state');
    await selection(page).getByLabel('Category').fill('Zen');
    await button(page, 'Save').click();
    await expectText(rows(second).last(), '1 Why normalise state Zen');

    await button(page, 'Delete Why normalise state').click();
    await expectTexts(row(second, 'Why normalise state'), []);
  });

  it('adds, moves and deletes many', async (visit) => {
    const second = await openArticles(visit);
    const page = await openArticles(visit);
    await add(page, ['Batch one', '', 'Batch two'], 'Bulk');
    await expectText(toast(page), '2 articles were added.');

    await page.getByRole('checkbox', { name: 'Check Batch one' }).check();
    await page.getByRole('checkbox', { name: 'Check Batch two' }).check();
    await page.getByLabel('Move to category').fill('Moved');
    await button(page, 'Move').click();
    await expectText(row(second, 'Batch'), /^\d+ Batch one Moved\n\d+ Batch two Moved$/);

    await button(page, 'Delete').click();
    await expectTexts(row(second, 'Batch'), []);
  });

  it('saves the rest of a bulk, and leaves the refused title in the form', async (visit) => {
    const page = await openArticles(visit);
    const tooLong = 'x'.repeat(201);
    await add(page, ['Kept one', tooLong, 'Kept two'], 'Partial');

    await expectText(page.locator('mat-error'), 'The title must have at most 200 characters.');
    await expectText(toast(page), /^The article was not added\./);
    await expectValue(addForm(page).getByLabel('Titles'), tooLong);
    await expectText(row(page, 'Partial'), /^\d+ Kept one Partial\n\d+ Kept two Partial$/);
  });

  it('brings every row back when clearing is refused, and clears when not', async (visit, server) => {
    visit.provokes(503, '/api/articles/bulk-delete');
    const page = await openArticles(visit);
    const before = await textsOf(rows(page));
    const clearAll = async () => {
      await button(page, 'Clear all').click();
      await button(page.getByRole('alertdialog'), 'Delete').click();
      await page.getByRole('heading', { name: 'No articles' }).waitFor();
    };

    await setServer(page, 'Refusing');
    const release = await holdRequests(page, '/api/articles/bulk-delete');
    await clearAll();
    release();
    await expectText(toast(page), new RegExp(`^${before.length} articles were not deleted`));
    await expectTexts(rows(page), before);

    await button(page, 'Dismiss').click();
    await setServer(page, 'Normal');
    await clearAll();
    await expectText(toast(page), `${before.length} articles were deleted.`);
    assert.deepEqual((await server.request('GET', '/api/articles')).body, []);
  });
});
