import { once } from 'node:events';
import { AddressInfo, connect, createServer, Socket } from 'node:net';
import { HOST } from './server';

/** The network between a client and its server. It counts connections, and can delay or cut them. */
export class Relay {
  /** The connections that were ever asked for, of any kind. */
  attempts = 0;
  /** The WebSockets that were ever asked for. */
  opened = 0;

  private readonly listener = createServer({ noDelay: true }, (client) => this.accept(client));
  private readonly clients = new Set<Socket>();
  private readonly webSockets = new Set<Socket>();
  private readonly stalled = new WeakSet<Socket>();
  private held?: (() => void)[];
  private isCut = false;

  constructor(private readonly target: number) {}

  /** As in `127.0.0.1:4000`. */
  get host(): string {
    return `${HOST}:${(this.listener.address() as AddressInfo).port}`;
  }

  /** The WebSockets that are open now. */
  get open(): number {
    return this.webSockets.size;
  }

  async start(): Promise<void> {
    await once(this.listener.listen(0, HOST), 'listening');
  }

  stop(): void {
    this.cut();
    this.listener.close();
  }

  /** Ends each connection, and takes no more until `restore`. */
  cut(): void {
    this.isCut = true;
    for (const client of this.clients) client.destroy();
  }

  /** Keeps back what the server sends, until `restore`. */
  hold(): void {
    this.held = [];
  }

  /** Nothing more crosses the WebSockets that are open, and neither end is told. New ones work. */
  stall(): void {
    for (const client of this.webSockets) this.stalled.add(client.unpipe().resume());
  }

  restore(): void {
    for (const deliver of this.held ?? []) deliver();
    this.held = undefined;
    this.isCut = false;
  }

  private accept(client: Socket): void {
    this.attempts++;
    if (this.isCut) return void client.destroy();
    const server = connect({ host: HOST, port: this.target, noDelay: true });
    const toClient = (deliver: () => void): void => void (this.held?.push(deliver) ?? deliver());
    this.clients.add(client);
    client.on('data', (data) => {
      if (!/^upgrade: websocket/im.test(`${data}`)) return;
      this.webSockets.add(client);
      this.opened++;
    });
    client.pipe(server);
    server.on('data', (data) => toClient(() => this.stalled.has(client) || client.write(data)));
    server.on('close', () => toClient(() => client.end()));
    client.on('close', () => {
      server.end();
      this.clients.delete(client);
      this.webSockets.delete(client);
    });
    // An error is followed by a close, which is all that the other side would see of it.
    for (const socket of [client, server]) socket.on('error', () => undefined);
  }
}
