import { after, before } from 'node:test';
import { launchServer, type ServerEnv, type TestServer } from './launch-server';

/** One server for all the tests of a `node:test` suite. It is filled in before the first one runs. */
export function serverForSuite(env?: ServerEnv): TestServer {
  const server = {} as TestServer;
  before(async () => void Object.setPrototypeOf(server, await launchServer(env)));
  after(() => server.dispose());
  return server;
}
