// Finds a Python that has Django REST Framework and django-filter, or installs Debian's packages.
import { spawnSync } from 'node:child_process';
import { installDebianPackages } from './debian-packages.mjs';

const PACKAGES = ['python3-djangorestframework', 'python3-django-filters'];

/** Debian's packages are for its own Python, which need not be the first on PATH. */
const PYTHONS = ['/usr/bin/python3', 'python3'];

/** Returns the command of that Python, or throws an error that says how to get one. */
export function ensureDjango() {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : PYTHONS;
  if (!candidates.some(hasFramework)) installDebianPackages(PACKAGES);
  const python = candidates.find(hasFramework);
  if (python) return python;
  throw new Error(
    'Django REST Framework or django-filter is missing and could not be installed. Install them with ' +
      `"sudo apt-get install ${PACKAGES.join(' ')}", or set PYTHON to a Python that has both.`,
  );
}

function hasFramework(python) {
  return spawnSync(python, ['-c', 'import rest_framework, django_filters']).status === 0;
}
