import { readFileSync } from 'node:fs';
import { arch, availableParallelism, cpus, totalmem, type } from 'node:os';
import type { Budget } from '../cell';
import { inWorkspace } from '../runner/workspace';
import { formatTable } from './format';

const PACKAGES = [
  '@angular/core',
  '@ngrx/store',
  '@ngrx/entity',
  '@ngrx/signals',
  '@reduxjs/toolkit',
  '@tanstack/db',
];

function versionIn(directory: string): string {
  const text = readFileSync(inWorkspace(directory, 'package.json'), 'utf8');
  const { name, version } = JSON.parse(text) as { name: string; version: string };
  return `\`${name}\` ${version}`;
}

/** The hardware, software and settings of this run. */
export function conditionsTable(command: string, budget: Budget): string {
  const { warmUpMs, measureMs, minSamples, limitMs } = budget;
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const directories = ['dist/ngrx-live', ...PACKAGES.map((name) => `node_modules/${name}`)];
  return formatTable(
    ['Condition', 'Value'],
    [
      ['Command', `\`${command}\``],
      ['Date', new Date().toISOString().slice(0, 10)],
      ['Hardware', `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${memory}`],
      ['Runtime', `Node ${process.versions.node} (V8 ${process.versions.v8}), ${type()} ${arch()}`],
      ['Packages', directories.map(versionIn).join(', ')],
      [
        'Each process',
        `${warmUpMs} ms of warm-up, then ${measureMs} ms of samples; up to ${limitMs} ms to reach ${minSamples}`,
      ],
    ],
  );
}
