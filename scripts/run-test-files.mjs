import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { runNode } from './run-command.mjs';

/** One file at a time: each starts real servers, which would starve each other on a small machine. */
export const NODE_TEST = ['--import=tsx', '--test', '--test-concurrency=1', '--test-reporter=spec'];

/**
 * Runs a folder's `node:test` files, or those whose path holds a word from the command line.
 * Node 20 takes no glob, so they are listed here.
 */
export function runTestFiles(folder, { recursive }) {
  const words = process.argv.slice(2);
  const files = readdirSync(folder, { recursive })
    .filter((path) => /\.test\.m?ts$/.test(path))
    .filter((path) => words.length === 0 || words.some((word) => path.includes(word)))
    .map((path) => join(folder, path));
  if (files.length === 0) throw new Error(`No test file in ${folder}/ matches.`);
  runNode(...NODE_TEST, ...files);
}
