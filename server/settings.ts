import { resolve } from 'node:path';
import { MAX_RATE } from './offers/market';

export interface Settings {
  port: number;
  database: string;
  staticDir: string;
  pushRate: number;
  natsUrl: string | undefined;
}

/** Reads the settings from environment variables. An empty variable counts as unset. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const wholeNumber = (name: string, fallback: number, max: number): number => {
    const text = env[name] || String(fallback);
    if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
    throw new Error(`${name} must be a whole number from 0 to ${max}, not "${text}".`);
  };

  const natsUrl = env['NATS_URL'] || undefined;
  if (natsUrl && !(/^(nats|tls):\/\/./.test(natsUrl) && URL.canParse(natsUrl))) {
    // The value is not repeated, since it may hold a password.
    throw new Error('NATS_URL must look like nats://127.0.0.1:4222.');
  }

  return {
    port: wholeNumber('PORT', 4200, 65_535),
    database: resolve(env['DATABASE'] || 'data/demo.db'),
    staticDir: resolve(env['STATIC_DIR'] || 'dist/demo/browser'),
    pushRate: wholeNumber('PUSH_RATE', 2000, MAX_RATE),
    natsUrl,
  };
}
