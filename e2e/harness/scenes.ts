import type { Page } from 'playwright-core';
import { expectText } from './eventually';
import { failRequests, holdRequests, setServer } from './network';
import { OffersScreen } from './offers-screen';
import { button, toast } from './shell';
import { TrackerScreen } from './tracker-screen';
import type { Visit } from './visit';

type Scene = (page: Page, visit: Visit) => Promise<void>;

const showing =
  (path: string, ...selectors: string[]): Scene =>
  async (page) => {
    await page.goto(path);
    for (const selector of selectors) await page.locator(selector).first().waitFor();
  };

const signedIn =
  (account: string, path: string, ...selectors: string[]): Scene =>
  async (page) => {
    await page.goto(path);
    await new TrackerScreen(page).signIn(account);
    for (const selector of selectors) await page.locator(selector).first().waitFor();
  };

/** Each screen in each of its states. None of them changes the database. */
export const SCENES: Record<string, Scene> = {
  offers: showing('/offers', 'app-offer-row', 'app-top-movers'),
  offer: showing('/offers/EUR%2FUSD', 'app-offer-row', 'app-price-chart'),
  async 'offers-on-screen'(page) {
    await page.goto('/offers');
    const screen = new OffersScreen(page);
    await screen.sortBy('Change');
    await screen.onScreenOnly.click();
    await page.getByText('Sorting by price needs all prices').waitFor();
  },
  async 'offer-missing-while-loading'(page, visit) {
    visit.provokes(404, '/api/offers/ABC%2FXYZ');
    await holdRequests(page, '/api/offers');
    await showing('/offers/ABC%2FXYZ', 'text=is not listed', 'app-loading')(page, visit);
  },
  async 'offers-failed'(page, visit) {
    visit.provokes(500, '/api/offers');
    await failRequests(page, '/api/offers');
    await showing('/offers', 'app-load-failure')(page, visit);
  },
  customers: showing('/customers', 'app-customer-list'),
  customer: showing('/customers/47', 'table'),
  courses: showing('/courses', 'li'),
  async 'course-refused'(page, visit) {
    visit.provokes(409, '/api/courses');
    // After a 409 the new course's id is read, and is not there.
    visit.provokes(404, /^\/api\/courses\/[\da-f-]{36}$/);
    await page.goto('/courses/new');
    await page.getByLabel('Title').fill('Typed Forms');
    await button(page, 'Save').click();
    await expectText(toast(page), /not added/);
  },
  async articles(page) {
    await page.goto('/articles');
    await button(page, 'Actions are events').click();
    await page.getByRole('checkbox', { name: 'Check Life without zones' }).check();
  },
  async 'articles-clear'(page) {
    await page.goto('/articles');
    await button(page, 'Clear all').click();
    await page.getByRole('alertdialog').waitFor();
  },
  questions: showing('/questions?q=angular%20form&sort=score&order=desc&size=10', 'mark'),
  'questions-empty': showing('/questions?q=zzz', 'text=Nothing matches'),
  'tracker-signed-out': showing('/tracker', 'text=Sample A'),
  tracker: signedIn('Sample A', '/tracker', 'text=Office move'),
  'tracker-empty': signedIn('Sample C', '/tracker', 'text=none yet'),
  'tracker-project': signedIn('Sample A', '/tracker/1', 'mat-checkbox'),
  'tracker-task': signedIn('Sample A', '/tracker/1/tasks/2', 'mat-checkbox', 'textarea'),
  async 'tracker-project-of-another'(page, visit) {
    visit.provokes(404, '/api/projects/2');
    visit.provokes(404, '/api/projects/2/tasks');
    visit.provokesReport(/"tasks" .* code 4404/);
    await signedIn('Sample B', '/tracker/2', 'text=no such project')(page, visit);
  },
  async 'tracker-unsaved'(page, visit) {
    await holdRequests(page, '/api/projects');
    await signedIn('Sample C', '/tracker', 'app-loading')(page, visit);
    await new TrackerScreen(page).createProject('Garden', 'Order the seeds');
    await page.locator('mat-checkbox').waitFor();
  },
  async 'tracker-tasks-failed'(page, visit) {
    visit.provokes(500, '/api/projects/1/tasks');
    await failRequests(page, '/api/projects/1/tasks');
    await signedIn('Sample A', '/tracker/1', 'app-load-failure')(page, visit);
  },
  async 'tracker-clash'(page, visit) {
    const path = '/api/projects/1/tasks/2';
    visit.provokes(412, path);
    await signedIn('Sample A', '/tracker/1/tasks/2', 'textarea')(page, visit);
    // Played here, since a real edit by someone else would change the database.
    const task = await (await page.request.get(path)).json();
    await page.route(path, (route) =>
      route.request().method() === 'GET'
        ? route.fulfill({ json: { ...task, title: 'Draft the home page', version: 2 } })
        : route.fulfill({ status: 412, json: { message: 'Someone else has changed this task.' } }),
    );
    await new TrackerScreen(page).save({ Title: 'Write the landing page' });
    await expectText(toast(page), /not saved/);
  },
  async 'tracker-outbox'(page, visit) {
    visit.provokes(400, '/api/projects/1/tasks/2');
    await signedIn('Sample A', '/tracker/1/tasks/2', 'textarea', 'mat-checkbox')(page, visit);
    const tracker = new TrackerScreen(page);
    await tracker.save({ Title: 'Write the page. '.repeat(8), Description: 'Keep it short.' });
    await expectText(tracker.outboxStatus, /1 refused/);
    await button(page, 'Dismiss').click();
    await setServer(page, 'Offline');
    await tracker.done('Check colour contrast').check();
    await tracker.addTask('Proofread the imprint');
    await button(page, 'Delete Compress the photographs').click();
    await expectText(tracker.outboxStatus, /^3 waiting/);
    await tracker.outbox.scrollIntoViewIfNeeded();
  },
  async 'tracker-deleted'(page, visit) {
    await signedIn('Sample A', '/tracker/1', 'mat-checkbox')(page, visit);
    // A page that is closed may send its delete.
    await setServer(page, 'Offline');
    await button(page, 'Delete Compress the photographs').click();
    await button(page, 'Undo').waitFor();
  },
  async 'tracker-undo-refused'(page, visit) {
    const path = '/api/projects/1/tasks/3';
    visit.provokes(403, `${path}/reopen`);
    await signedIn('Sample A', '/tracker/1', 'mat-checkbox')(page, visit);
    const task = await (await page.request.get(path)).json();
    const done = { ...task, status: 'done', version: 2 };
    await page.route(`${path}/complete`, (route) => route.fulfill({ json: done }));
    await page.route(`${path}/reopen`, (route) =>
      route.fulfill({ status: 403, json: { message: 'The project is locked.' } }),
    );
    await new TrackerScreen(page).done(task.title).check();
    await button(page, 'Undo').click();
    await expectText(toast(page), /^That was not undone/);
  },
  async 'tracker-field-refused'(page, visit) {
    visit.provokes(400, '/api/projects/1/tasks/2');
    await signedIn('Sample A', '/tracker/1/tasks/2', 'textarea')(page, visit);
    await new TrackerScreen(page).save({ Title: 'Write the page. '.repeat(8) });
    await page.locator('mat-error').scrollIntoViewIfNeeded();
  },
  async 'tracker-not-durable'(page, visit) {
    await page.addInitScript('delete window.indexedDB');
    await signedIn('Sample A', '/tracker', 'text=Office move', 'text=not storing')(page, visit);
  },
  'not-found': showing('/nowhere', 'app-notice'),
};
