import assert from 'node:assert/strict';
import { describe } from 'node:test';
import type { Page } from 'playwright-core';
import type { TestServer } from '../server/testing/launch-server';
import { expectText, expectTexts, expectValue, textsOf } from './harness/eventually';
import { failRequests, holdRequests, setServer } from './harness/network';
import { button, expectAddress } from './harness/shell';
import { useDemo } from './harness/use-demo';

interface Results {
  data: { title: string; excerpt: string }[];
  total: number;
}

const box = (page: Page) => page.getByRole('searchbox');
const count = (page: Page) => page.getByRole('search').getByRole('status');
const range = (page: Page) => page.locator('.mat-mdc-paginator-range-label');

/** The screen shows what the server gives for these parameters. */
async function expectResults(page: Page, server: TestServer, params: string) {
  const { body } = await server.request<Results>('GET', `/api/questions?${params}`);
  assert.ok(body.data.length > 0, `The sample data has results for ${params}.`);
  await expectText(count(page), `${body.total.toLocaleString('en')} results`);
  await expectTexts(
    page.locator('td.mat-column-title > :not(.tags)'),
    body.data.flatMap(({ title, excerpt }) => [title, excerpt]),
  );
}

describe('the questions screen', () => {
  const it = useDemo();

  it('ends on the last text typed against a slow server', async (visit, server) => {
    const page = await visit.open('/questions');
    await expectResults(page, server, '');
    await setServer(page, 'Slow');

    const first = page.waitForRequest(/[?&]q=an(&|$)/);
    await box(page).pressSequentially('an');
    assert.equal((await first).headers()['x-demo-network'], 'slow');
    const release = await holdRequests(page, '/api/questions');
    await box(page).pressSequentially('gular');
    await expectText(count(page), 'Searching…');
    release();

    await expectResults(page, server, 'q=angular');
    await expectValue(box(page), 'angular');
    await expectAddress(page, '/questions?q=angular');

    // All of the typing is one entry in the history.
    await page.goBack();
    await expectAddress(page, '/questions');
    await expectValue(box(page), '');
  });

  it('pages, and starts from the first page when the text changes', async (visit, server) => {
    const page = await visit.open('/questions');
    await expectText(range(page), '1 – 25 of 50000');
    await button(page, 'Next page').click();
    await expectResults(page, server, 'page=2');
    await expectAddress(page, '/questions?page=2');
    await button(page, 'Last page').click();
    await expectResults(page, server, 'page=2000');

    await box(page).fill('rxjs');
    await expectResults(page, server, 'q=rxjs');
    await expectAddress(page, '/questions?q=rxjs');
  });

  it('sorts by click and by keyboard, and the back button undoes each', async (visit, server) => {
    const page = await visit.open('/questions?q=rxjs');
    await button(page, 'Title').click();
    await expectResults(page, server, 'q=rxjs&sort=title&order=asc');
    await button(page, 'Answered').press('Enter');
    await expectResults(page, server, 'q=rxjs&sort=createdAt&order=desc');

    await page.goBack();
    await expectResults(page, server, 'q=rxjs&sort=title&order=asc');
    await expectText(page.locator('th[aria-sort=ascending]'), 'Title');
    await page.goBack();
    await expectResults(page, server, 'q=rxjs');
    await page.goForward();
    await expectAddress(page, '/questions?q=rxjs&sort=title&order=asc');
  });

  it('restores the whole screen from a deep link', async (visit, server) => {
    const params = 'q=angular&sort=score&order=desc&page=3&size=10';
    const page = await visit.open(`/questions?${params}`);
    await expectResults(page, server, params);
    await expectValue(box(page), 'angular');
    await expectText(range(page), /^21 – 30 of/);
    await expectText(page.locator('th[aria-sort=descending]'), 'Score');
  });

  it('corrects a page that cannot be', async (visit, server) => {
    const page = await visit.open('/questions?page=abc');
    await expectResults(page, server, 'page=1');
    await page.goto('/questions?page=99999');
    await expectResults(page, server, 'page=2000');
    await expectAddress(page, '/questions?page=2000');
  });

  it('searches and marks any text as text', async (visit, server) => {
    const page = await visit.open('/questions');
    for (const text of ['C++', '<b>', '"', '*', 'AND', 'é', '如何']) {
      await box(page).fill(text);
      await expectResults(page, server, `q=${encodeURIComponent(text)}`);
      const marks = (await textsOf(page.locator('mark'))).map((mark) => mark.toLowerCase());
      assert.deepEqual([...new Set(marks)], [text.toLowerCase()]);
      assert.equal(await page.locator('td b').count(), 0);
    }
  });

  it('says that nothing matches, and keeps the text through a reload', async (visit) => {
    const text = 'C++ & "zzz" 100%';
    const page = await visit.open('/questions');
    await box(page).fill(text);
    await page.waitForURL((url) => url.searchParams.get('q') === text);

    await page.reload();
    await expectText(page.getByRole('heading', { level: 2 }), `Nothing matches “${text}”`);
    await expectText(count(page), '0 results');
    await expectValue(box(page), text);
  });

  it('shows why a search failed, and tries again', async (visit, server) => {
    visit.provokes(500, '/api/questions');
    const page = await visit.context.newPage();
    const repair = await failRequests(page, '/api/questions');
    await page.goto('/questions?q=rxjs');
    await expectText(page.getByRole('alert'), /The search failed The database is down\./);

    repair();
    await button(page, 'Try again').click();
    await expectResults(page, server, 'q=rxjs');
  });

  it('offers a way out of a link that the server refuses', async (visit, server) => {
    visit.provokes(400, '/api/questions');
    const page = await visit.open('/questions?sort=colour');
    await button(page, 'Start over').click();
    await expectResults(page, server, '');
    await expectAddress(page, '/questions');
  });
});
