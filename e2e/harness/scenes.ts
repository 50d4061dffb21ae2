import type { Page } from 'playwright-core';
import { expectText } from './eventually';
import { failRequests, holdRequests } from './network';
import { button, toast } from './shell';
import type { Visit } from './visit';

type Scene = (page: Page, visit: Visit) => Promise<void>;

const showing =
  (path: string, ...selectors: string[]): Scene =>
  async (page) => {
    await page.goto(path);
    for (const selector of selectors) await page.locator(selector).first().waitFor();
  };

/** Each screen in each of its states. None of them changes the database. */
export const SCENES: Record<string, Scene> = {
  offers: showing('/offers', 'app-offer-row', 'app-top-movers'),
  offer: showing('/offers/EUR%2FUSD', 'app-offer-row', 'app-price-chart'),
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
  'not-found': showing('/nowhere', 'app-notice'),
};
