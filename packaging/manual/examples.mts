import { posix } from 'node:path';

export interface Example {
  /** Such as `docs/saving.md`. */
  readonly page: string;
  /** The line of the page that holds the first line of the code. */
  readonly line: number;
  readonly code: string;
  /** `offers.state`, if the first line is a comment such as `// offers.state.ts`. */
  readonly name?: string;
}

/** Where an import is looked for after the page itself, and before all other pages. */
const SHARED_PAGES = ['README.md', 'docs/getting-started.md'];

/** The TypeScript blocks of a Markdown page. */
export function examplesIn(page: string, markdown: string): Example[] {
  const blocks = markdown.matchAll(/^[ \t]*(`{3,})(\w*).*\r?\n([^]*?)^[ \t]*\1[ \t]*\r?$/gm);
  return [...blocks]
    .filter(([, , language]) => language === 'ts' || language === 'typescript')
    .map(({ index, 3: code }) => ({
      page,
      code,
      line: markdown.slice(0, index).split('\n').length + 1,
      name: /^\s*\/\/ *(?:[\w.-]+\/)*([\w.-]+)\.ts\b/.exec(code)?.[1],
    }));
}

/** The example that a relative import means. Folders in its path do not count. */
export function importedExample(
  all: readonly Example[],
  importer: Example,
  path: string,
): Example | undefined {
  const named = all.filter((other) => other !== importer && other.name === posix.basename(path));
  // A page may show a file again as it grows, and then means the latest version so far.
  const earlier = named.findLast(
    ({ page, line }) => page === importer.page && line < importer.line,
  );
  const [preferred] = [importer.page, ...SHARED_PAGES].flatMap((page) =>
    named.filter((other) => other.page === page),
  );
  return earlier ?? preferred ?? named[0];
}
