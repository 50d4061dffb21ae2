import { firefox } from 'playwright-core';

interface Transport {
  send(command: { method: string; params: object }): void;
}

interface BidiLauncher {
  connectToTransport(transport: Transport, options: unknown): Promise<unknown>;
}

interface Internals {
  _connection: { toImpl(type: unknown): { _bidiFirefox: BidiLauncher } };
}

/**
 * Playwright always sets a colour scheme, with a command that Firefox ESR 153 does not know, and has
 * no option against that. No test in Firefox looks at colours, so an idle command goes in its place.
 */
const launcher = (firefox as unknown as Internals)._connection.toImpl(firefox)._bidiFirefox;
const connect = launcher.connectToTransport.bind(launcher);
launcher.connectToTransport = (transport, options) => {
  const send = transport.send.bind(transport);
  transport.send = (command) =>
    send(
      command.method === 'emulation.setMediaFeaturesOverride'
        ? { ...command, method: 'session.status', params: {} }
        : command,
    );
  return connect(transport, options);
};

/** Playwright's driver for Firefox, fit for the extended support release. */
export const firefoxEsr = firefox;
