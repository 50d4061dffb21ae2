// Finds Django REST Framework, Rails and Laravel, or installs Debian's packages of them.
import { spawnSync } from 'node:child_process';
import { installDebianPackages } from './debian-packages.mjs';

/** Each under the variable that names its interpreter. `probe` fails unless all of it is there. */
const FRAMEWORKS = {
  PYTHON: {
    command: 'python3',
    probe: ['-c', 'import rest_framework, django_filters'],
    packages: 'python3-djangorestframework python3-django-filters',
  },
  RUBY: {
    command: 'ruby',
    probe: ['-e', '%w[railties activerecord kaminari api-pagination puma sqlite3].each { gem _1 }'],
    // The package `ruby-rails` would bring mail, assets and Node.js as well.
    packages: 'ruby-railties ruby-activerecord ruby-kaminari ruby-api-pagination puma ruby-sqlite3',
  },
  PHP: {
    command: 'php',
    probe: ['-r', 'require "Illuminate/autoload.php"; new PDO("sqlite::memory:");'],
    packages: 'php-laravel-framework php-cli php-sqlite3',
  },
};

function interpreterFor(variable) {
  const { command, probe } = FRAMEWORKS[variable];
  // Debian's packages are for its own interpreter, which need not be the first on PATH.
  const given = process.env[variable];
  const candidates = given ? [given] : [`/usr/bin/${command}`, command];
  return candidates.find((candidate) => spawnSync(candidate, probe).status === 0);
}

/** Returns `{ PYTHON, RUBY, PHP }`, or throws an error that says how to get what is missing. */
export function ensureFrameworks() {
  const variables = Object.keys(FRAMEWORKS);
  const found = Object.fromEntries(variables.map((name) => [name, interpreterFor(name)]));
  const missing = variables.filter((name) => !found[name]);
  const packages = missing.flatMap((name) => FRAMEWORKS[name].packages.split(' '));
  if (packages.length) installDebianPackages(packages);
  for (const name of missing) {
    found[name] = interpreterFor(name);
    if (found[name]) continue;
    throw new Error(
      `A framework is missing and could not be installed. Run "sudo apt-get install ` +
        `${FRAMEWORKS[name].packages}", or set ${name} to an interpreter that has those.`,
    );
  }
  return found;
}
