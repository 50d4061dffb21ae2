import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** The first seeds of the simulation in a folder of `test`, as many as `npm test` runs. */
export interface SimulationCheck {
  readonly simulation: string;
  readonly histories: number;
}

/** The tests of a spec whose names contain `test`. */
export interface SpecCheck {
  readonly spec: string;
  readonly test: string;
}

export type Check = SimulationCheck | SpecCheck;

/** A wrong edit of the library, which a check must notice. Paths are from `projects/ngrx-live`. */
export interface Fault {
  /** What the library then does. */
  readonly name: string;
  /** The law of docs/guarantees.md that it breaks, if it is one of those. */
  readonly law?: number;
  readonly file: string;
  /** Text that the file has exactly once. */
  readonly find: string;
  readonly replace: string;
  readonly check: Check;
}

/** A file's source with the fault in it. The file itself stays as it is. */
export interface Planted {
  readonly path: string;
  readonly source: string;
}

export const inLibrary = (path: string): string => resolve('projects/ngrx-live', path);

/** Throws if the fault no longer applies. */
export function plant({ file, find, replace }: Fault): Planted {
  const path = inLibrary(file);
  const parts = readFileSync(path, 'utf8').replaceAll('\r\n', '\n').split(find);
  if (parts.length !== 2) {
    throw new Error(`${file} has this text ${parts.length - 1} times, and not once: ${find}`);
  }
  return { path, source: parts.join(replace) };
}
