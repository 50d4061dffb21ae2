import { ServerResponse } from 'node:http';
import { TestContext } from 'node:test';
import { Received, serve } from './app';

interface Row {
  id: number;
}
type Answer = [status: number, body: unknown];

const COMMANDS: Record<string, object> = { complete: { done: true }, reopen: { done: false } };

/**
 * A REST server over tables, by their paths. It honours `Idempotency-Key`, and makes ids from 100 on.
 * It answers any read, so a later release is free to read more or less.
 */
export async function serveTables<R extends Row>(t: TestContext, seed: Record<string, R[]>) {
  const tables = structuredClone(seed);
  const replies = new Map<unknown, Answer>();
  let nextId = 100;

  function handle({ line, body }: Received): Answer {
    const [method, path] = line.split(' ');
    const name = Object.keys(tables).findLast((each) => path.startsWith(each));
    if (!name) return [404, {}];
    const rows = tables[name];
    const [, id, command] = path.slice(name.length).split('/');
    if (!id && method === 'GET') return [200, rows];
    if (!id) return [201, rows[rows.push({ ...(body as R), id: nextId++ }) - 1]];
    const row = rows.find((each) => `${each.id}` === id);
    if (!row) return [404, {}];
    if (method === 'DELETE') return [200, rows.splice(rows.indexOf(row), 1) && null];
    return [200, Object.assign(row, command ? COMMANDS[command] : body)];
  }

  /** `write` may answer a write in place of the tables. */
  const hooks = { write: (): Answer | undefined => undefined };
  const { url, requests } = await serve(t, (request: Received, response: ServerResponse) => {
    const key = request.headers['idempotency-key'];
    const own = request.line.startsWith('GET') ? undefined : hooks.write();
    const answer = own ?? replies.get(key) ?? handle(request);
    if (key && !own) replies.set(key, structuredClone(answer));
    response.statusCode = answer[0];
    return answer[1];
  });
  const writes = () => requests.filter(({ line }) => !line.startsWith('GET'));
  return { url, tables, replies, hooks, requests, writes };
}
