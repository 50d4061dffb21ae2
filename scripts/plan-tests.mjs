import { readdirSync } from 'node:fs';
import { join, posix } from 'node:path';

const TEST_FILE = /\.(spec|test|consumer)\.[cm]?[jt]sx?$/;

/** Output, other people's code, and files that a test copies into an app of its own. */
const NOT_SEARCHED =
  /^(dist|out-tsc|coverage|data|e2e\/consumer\/app-files)$|(^|\/)(node_modules|\.[^/]+)$/;

/** Every file below `root` that is named like a test. */
export function findTestFiles(root, folder = '') {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (NOT_SEARCHED.test(path)) return [];
    if (entry.isDirectory()) return findTestFiles(root, path);
    return TEST_FILE.test(path) ? [path] : [];
  });
}

/**
 * The steps that the words of a command line ask for, each with its `commands` and with the steps
 * that it must wait for. It throws if any test file would be run by no step at all.
 */
export function planTests(steps, testFiles, words) {
  const filesOf = shareOut(steps, testFiles);
  const names = namesFor(steps, words);
  return steps
    .filter(({ name }) => names.has(name))
    .map((step) => ({
      name: step.name,
      tools: step.tools ?? [],
      after: (step.after ?? []).filter((name) => names.has(name)),
      commands: step.commands(filesOf.get(step)),
    }));
}

function shareOut(steps, testFiles) {
  const filesOf = new Map(steps.map((step) => [step, []]));
  for (const file of testFiles) {
    const step = steps.find(({ files }) => files?.test(file));
    if (!step) throw new Error(`No step runs ${file}. Give it one in scripts/test-steps.mjs.`);
    filesOf.get(step).push(file);
  }
  const idle = steps.find((step) => step.files && filesOf.get(step).length === 0);
  if (idle) throw new Error(`The step "${idle.name}" has no test file.`);
  return filesOf;
}

function namesFor(steps, words) {
  const quick = steps.filter(({ isQuick }) => isQuick);
  const namesOf = (chosen) => new Set(chosen.map(({ name }) => name));
  const withNeeds = (step) => [step, ...(step.after ?? []).map(named).flatMap(withNeeds)];
  const named = (word) => {
    const step = steps.find(({ name }) => name === word);
    if (step) return step;
    throw new Error(`There is no step "${word}". There are: ${[...namesOf(steps)].join(', ')}.`);
  };

  const chosen = words.filter((word) => word !== '--all');
  if (chosen.join() === '--rest') return namesOf(steps.filter((step) => !quick.includes(step)));
  if (chosen.length > 0) return namesOf(chosen.map(named).flatMap(withNeeds));
  return namesOf(words.includes('--all') ? steps : quick);
}
