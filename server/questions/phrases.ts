// The parts that sample posts are put together from. A word with a dollar sign is a blank to fill.
// Some parts are here because they trip up search engines and HTML: quotes, *, AND, C++, 100%,
// accents, Chinese and <b>.

export interface Topic {
  name: string;
  tag: string;
  things: readonly string[];
}

function topic(name: string, things: string): Topic {
  return { name, tag: name.toLowerCase(), things: things.split(', ') };
}

// prettier-ignore
export const TOPICS: readonly Topic[] = [
  topic('Angular', 'computed signal, lazy route, reactive form, HTTP interceptor, route guard, *ngFor loop'),
  topic('NgRx', 'memoized selector, effect, entity adapter, feature reducer, meta-reducer, router store'),
  topic('RxJS', 'switchMap chain, shared observable, retry operator, BehaviorSubject, debounced stream'),
  topic('TypeScript', 'generic constraint, mapped type, union type, type guard, declaration file'),
  topic('JavaScript', 'promise chain, event listener, regular expression, web worker, "use strict" script'),
  topic('Node.js', 'readable stream, child process, WebSocket server, worker thread, file watcher'),
  topic('Python', 'list comprehension, decorator, asyncio task, dataclass, function with *args'),
  topic('C++', 'template specialization, smart pointer, move constructor, std::vector, char* buffer'),
  topic('C#', 'LINQ query, async method, record type, extension method, event handler'),
  topic('Rust', 'trait object, lifetime annotation, iterator chain, derive macro, async block'),
  topic('Java', 'stream collector, thread pool, generic method, class loader, unit test'),
  topic('Go', 'goroutine, buffered channel, interface value, context deadline, struct tag'),
  topic('SQL', 'LEFT JOIN, SELECT * query, window function, filter with AND and OR, covering index'),
  topic('CSS', 'grid layout, sticky header, width: 100% rule, container query, flex row'),
  topic('HTML', '<b> element, <dialog> element, file input, data table, <script> tag'),
  topic('Docker', 'multi-stage build, named volume, health check, layer cache, compose network'),
  topic('Git', 'interactive rebase, pre-commit hook, submodule, merge driver, sparse checkout'),
];

export const TITLES = [
  'Why does my $tech $thing $symptom $when?',
  '$tech: the $thing seems to $symptom $when',
  'How do I $task this $tech $thing?',
  'What is the best way to $task my $thing in $tech?',
  'Can the $thing in $tech $symptom $when?',
  'Is it safe to $task the $tech $thing $when?',
  'Debugging $tech: what makes the $thing $symptom?',
  'Should I $task every $thing in a large $tech project?',
];

// prettier-ignore
export const SYMPTOMS = [
  'run twice', 'leak memory', 'return stale data', 'fail silently', 'slow down', 'hang', 'time out',
  'use 100% of the CPU', 'report "not found"', 'lose its state', 'break the build', 'ignore my settings',
  'turn café into cafÃ©', 'show <b> as text', 'mangle 中文 text', 'sort Émile after Zoë',
];

// prettier-ignore
export const CIRCUMSTANCES = [
  'in production', 'after an upgrade', 'on Windows', 'under load', 'in CI', 'after a reload',
  'with empty input', 'on the first run', 'behind a proxy', 'with large files', 'in a monorepo',
];

export const TASKS = 'test cache profile simplify reuse document replace mock refactor'.split(' ');

export const DIAGNOSES = [
  'The $thing is created again on every call.',
  'This is documented behaviour in $tech.',
  "You don't need the $thing here at all.",
  'Two updates race, and the slower one wins.',
  'An old copy of the $thing is still cached.',
  'The default changed in a recent $tech release.',
  'The error is swallowed before you can see it.',
  'A naïve $thing does the work once for each row.',
  'The input is not UTF-8, so résumé has the wrong length.',
  'Remember that AND binds tighter than OR.',
  'The * is matched as text, not as a wildcard.',
  'Your set-up runs after the first use of the $thing.',
];

export const REMEDIES = [
  'Create it once and pass it in.',
  'Log the input first; the cause is usually plain.',
  'Cut it down to ten lines and add the rest back.',
  'Pin the version and clear the cache.',
  'Measure before you change anything.',
  'Turn on "strict" mode to catch it early.',
  'Escape the text, or <b>bold</b> becomes markup.',
  'Batch the work, which made mine 40% faster.',
  'Write a failing test, then move the check up.',
  'Release it when its owner goes away.',
  'Give each item a stable key, such as user_id.',
];

export const THEMES = 'debugging performance testing unicode design tooling concurrency'.split(' ');

export const CHINESE = {
  titles: [
    '如何在 $tech 中处理中文搜索？',
    '$tech 项目为什么会出现内存泄漏？',
    '怎样提高 $tech 查询数据库的性能？',
    '$tech 升级后测试失败怎么办？',
  ],
  diagnoses: [
    '问题通常出在缓存没有更新。',
    '两个请求同时修改了同一份数据。',
    '文件的编码不是 UTF-8。',
  ],
  remedies: ['先写一个最小的测试来重现错误。', '给常用的字段加上索引。', '用锁来保护共享的状态。'],
};
