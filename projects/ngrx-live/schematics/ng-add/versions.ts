import { SchematicsException, Tree } from '@angular-devkit/schematics';

const SUPPORTED_MAJORS = [21, 22];

interface Manifest {
  readonly version?: string;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
}

function readManifest(tree: Tree, path: string): Manifest {
  return tree.exists(path) ? (tree.readJson(path) as Manifest) : {};
}

/** What the workspace's package.json asks for, if it names the package. */
export function declaredVersion(tree: Tree, name: string): string | undefined {
  const { dependencies, devDependencies } = readManifest(tree, '/package.json');
  return dependencies?.[name] ?? devDependencies?.[name];
}

/** The installed version comes first, since a declared one may be `latest` or `catalog:`. */
function versionInUse(tree: Tree, name: string): string | undefined {
  const declared = declaredVersion(tree, name);
  return declared && (readManifest(tree, `/node_modules/${name}/package.json`).version ?? declared);
}

function supportedMajor(name: string, version: string | undefined): number {
  const major = Number(/\d+/.exec(version ?? '')?.[0]);
  if (SUPPORTED_MAJORS.includes(major)) return major;
  const found = version ? `has ${version}. Run "ng update ${name}"` : 'has none. Install it';
  throw new SchematicsException(
    `ngrx-live: needs ${name} ${SUPPORTED_MAJORS.join(' or ')}, and this workspace ${found} first.`,
  );
}

export function angularMajor(tree: Tree): number {
  return supportedMajor('@angular/core', versionInUse(tree, '@angular/core'));
}

/** The version for the NgRx packages that are missing. */
export function ngrxVersion(tree: Tree): string {
  const major = angularMajor(tree);
  const store = versionInUse(tree, '@ngrx/store');
  if (!store) return `^${major}.0.0`;
  // Each NgRx package accepts only the store of exactly its own version.
  supportedMajor('@ngrx/store', store);
  return store;
}
