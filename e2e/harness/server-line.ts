import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import type { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';

/** What becomes of a write of a project or a task. */
type Fate = 'answered' | 'lost' | 'reply lost';

export interface CarriedWrite {
  /** The method and the path. */
  readonly request: string;
  readonly key: string;
  readonly status: number;
}

/** A proxy between a browser and the server. Unlike a route of Playwright's, it outlives the browser. */
export class ServerLine {
  /** The writes of projects and tasks that the server has answered, whether the browser heard or not. */
  readonly writes: CarriedWrite[] = [];
  fate: Fate = 'answered';
  /** A write that holds this text is refused with 403, and does not reach the server. */
  forbiddenText?: string;

  /** The requests that still wait for a reply that was lost. */
  private readonly unanswered = new Set<ServerResponse>();
  private readonly proxy = createServer((from, to) =>
    buffer(from).then(
      (body) => this.carry(from, body, to),
      () => to.destroy(),
    ),
  );
  private readonly sockets = new Set<Duplex>();
  private isCut = false;

  private constructor(private readonly port: number) {
    this.proxy.on('upgrade', (from, socket) => this.tunnel(from, socket));
    this.proxy.on('connection', (socket) => {
      if (this.isCut) socket.destroy();
      else this.sockets.add(socket.on('close', () => this.sockets.delete(socket)));
    });
  }

  static async to(port: number): Promise<ServerLine> {
    const line = new ServerLine(port);
    await once(line.proxy.listen(0, '127.0.0.1'), 'listening');
    return line;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.proxy.address() as AddressInfo).port}`;
  }

  cut(): void {
    this.isCut = true;
    for (const socket of this.sockets) socket.destroy();
  }

  mend(): void {
    this.isCut = false;
  }

  /** Writes are answered from now on. A tab that waits for a lost reply need not wait for its time limit. */
  answerAgain(): void {
    this.fate = 'answered';
    for (const response of this.unanswered) response.destroy();
    this.unanswered.clear();
  }

  close(): void {
    this.cut();
    this.proxy.close();
  }

  private carry(from: IncomingMessage, body: Buffer, to: ServerResponse): void {
    const { method, url: path = '', headers } = from;
    const isWrite = method !== 'GET' && path.startsWith('/api/projects');
    const fate = isWrite ? this.fate : 'answered';
    if (fate === 'lost') return void to.destroy();
    if (this.forbiddenText && body.includes(this.forbiddenText)) {
      to.writeHead(403, { 'content-type': 'application/json' });
      return void to.end(JSON.stringify({ message: 'The project is locked.' }));
    }
    if (fate === 'reply lost') this.unanswered.add(to);

    const options = { host: '127.0.0.1', port: this.port, method, path, headers, agent: false };
    const onward = request(options, (reply) => {
      const status = reply.statusCode ?? 0;
      const key = String(headers['idempotency-key']);
      if (isWrite) this.writes.push({ request: `${method} ${path}`, key, status });
      // Silence, since Chromium itself repeats a request whose connection is closed.
      if (fate === 'reply lost') reply.resume();
      else reply.pipe(to.writeHead(status, reply.headers));
    });
    onward.on('error', () => to.destroy()).end(body);
  }

  private tunnel({ url, headers }: IncomingMessage, browser: Duplex): void {
    const server = connect(this.port, '127.0.0.1');
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    server.write(`GET ${url} HTTP/1.1\r\n${lines.join('')}\r\n`);
    browser.pipe(server).pipe(browser);
    browser.on('error', () => server.destroy()).on('close', () => server.destroy());
    server.on('error', () => browser.destroy());
  }
}
