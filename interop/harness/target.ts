import { startApp } from './app';
import type { EntityCollection, RestOptions, SearchResult } from 'ngrx-live';
import assert from 'node:assert/strict';
import { TestContext } from 'node:test';
import { eventually } from './eventually';
import { Server } from './server';
import { inIdOrder, Task } from './tasks';

export type Tasks = EntityCollection<Task>;

/** A server, and all that an app says to use it. */
export interface Target {
  readonly server: Server;
  readonly path: string;
  readonly options: RestOptions<Task>;
  /** The options for a search for text, where the server has no standard for one. */
  readonly textOptions?: RestOptions<Task>;
  /** Whether a page is reached only through the one before it. */
  readonly followsLinks?: boolean;
  readonly lacksPut?: boolean;
  readonly lacksTotal?: boolean;
  readonly lacksValidation?: boolean;
}

export function open(test: TestContext, target: Target, options = target.options): Tasks {
  return startApp(test, target.server.origin + target.path, options);
}

export async function openLoaded(test: TestContext, target: Target): Promise<Tasks> {
  const tasks = open(test, target);
  await tasks.load();
  return tasks;
}

export async function assertInStep(tasks: Tasks, { server }: Target): Promise<void> {
  assert.deepEqual(inIdOrder(tasks.all()), inIdOrder(await server.stored()));
}

/** The result of the search that was just asked for. */
export async function searched<T>(tasks: EntityCollection<T>): Promise<SearchResult<T>> {
  const result = tasks.searchResult();
  await eventually(() => assert.notEqual(result().status, 'loading'));
  assert.equal(result().error, null);
  return result();
}

/** Asks for more until there is no more. */
export async function scrollToEnd(tasks: Tasks): Promise<readonly Task[]> {
  for (let pages = 0; pages < 50; pages++) {
    const { hasMore, entities } = await searched(tasks);
    if (!hasMore) return entities;
    tasks.searchMore();
  }
  assert.fail('The results have no end.');
}
