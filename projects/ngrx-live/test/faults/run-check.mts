import { spawnSync, SpawnSyncReturns } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Plugin } from 'esbuild';
import { withSimulationBundle } from '../../../../scripts/bundle-simulation.mjs';
import { Check, inLibrary, Planted, SimulationCheck, SpecCheck } from './fault';

/** Only `'failed'` catches a fault. A check is `'broken'` if it ends in any other way than by a law. */
export interface Result {
  readonly outcome: 'passed' | 'failed' | 'broken';
  readonly detail: string;
}

/** In ms. A fault may be an endless loop. */
const TIME_LIMIT = 15 * 60_000;

/** How Jest words a failed `expect` or `assert`. */
const ASSERTION = /expect\(.*\)\.|assert[.\w]*\(received|AssertionError/;

/** A planted edit that names something which is not there. Its error may reach an assertion. */
const MISTYPED = /is not defined|is not a function/;

const PASSED: Result = { outcome: 'passed', detail: '' };

function failure(detail: string, evidence: string): Result {
  return MISTYPED.test(evidence) ? broken(evidence) : { outcome: 'failed', detail };
}

function broken(detail: string): Result {
  return { outcome: 'broken', detail: detail.trim() };
}

function node(args: string[], env = {}): SpawnSyncReturns<string> {
  const options = { env: { ...process.env, ...env }, timeout: TIME_LIMIT, maxBuffer: 2 ** 28 };
  return spawnSync(process.execPath, args, { ...options, encoding: 'utf8' });
}

function planting({ path, source }: Planted): Plugin {
  return {
    name: 'plant',
    setup: (build) =>
      build.onLoad({ filter: /\.ts$/ }, (file) =>
        file.path === path ? { contents: source, loader: 'ts' } : undefined,
      ),
  };
}

async function runSimulation(check: SimulationCheck, planted?: Planted): Promise<Result> {
  const { status, stderr, error } = await withSimulationBundle(
    check.simulation,
    (args: string[]) => node([...args, `${check.histories}`, '--bail']),
    planted ? [planting(planted)] : [],
  );
  if (status === 0) return PASSED;
  const [brokenLaw] = /^(History \d+:|The excuse) .*/m.exec(stderr) ?? [];
  return brokenLaw ? failure(brokenLaw, brokenLaw) : broken(error?.message ?? stderr);
}

function runSpec({ spec, test }: SpecCheck, planted?: Planted): Result {
  const folder = mkdtempSync(join(tmpdir(), 'ngrx-live-faults-'));
  const [faultFile, reportFile] = ['fault.json', 'report.json'].map((name) => join(folder, name));
  try {
    writeFileSync(faultFile, JSON.stringify(planted ?? {}));
    const args = [
      'node_modules/jest/bin/jest.js',
      `--config=${inLibrary('test/faults/jest.config.mjs')}`,
      `--testNamePattern=${test.replace(/\W/g, '\\$&')}`,
      ...['--runInBand', '--json', `--outputFile=${reportFile}`],
      ...['--runTestsByPath', inLibrary(spec)],
    ];
    const { status, stderr } = node(args, { PLANTED_FAULT: faultFile });
    const [report] = JSON.parse(readFileSync(reportFile, 'utf8')).testResults;
    const tests = report.assertionResults.filter((each) => each.status !== 'pending');
    if (status === 0) return tests.length ? PASSED : broken(`No test is named "${test}".`);
    const textOf = (each) => stripVTControlCharacters(each.failureMessages.join('\n'));
    const failed = tests.find((each) => ASSERTION.test(textOf(each)));
    return failed ? failure(failed.fullName, textOf(failed)) : broken(stderr);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs a check in a process of its own, on the library as it is or with one file replaced. */
export async function runCheck(check: Check, planted?: Planted): Promise<Result> {
  try {
    return 'spec' in check ? runSpec(check, planted) : await runSimulation(check, planted);
  } catch (error) {
    return broken((error as Error).message);
  }
}
