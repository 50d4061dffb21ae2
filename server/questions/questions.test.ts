import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { serverForSuite } from '../testing/server-for-suite';
import type { Question } from './question';
import { sampleQuestions } from './sample-questions';

describe('questions', () => {
  const server = serverForSuite();
  const posts = sampleQuestions().map((post) => ({
    id: `${post.questionId}_${post.answerId}`,
    ...post,
  }));
  const search = async (parameters: Record<string, string>) => {
    const url = `/api/questions?${new URLSearchParams(parameters)}`;
    return (await server.request<{ data: Question[]; total: number }>('GET', url)).body;
  };

  /** The documented meaning of a search, with no index. */
  function scan(q: string) {
    const terms = [...new Set(q.toLowerCase().match(/\S+/g))];
    const has = (text: string, term: string) => text.toLowerCase().includes(term);
    const inTitle = (post: Question) => terms.filter((term) => has(post.title, term)).length;
    const matches = posts
      .filter(({ title, excerpt, tags }) =>
        terms.every((term) => [title, excerpt, ...tags].some((text) => has(text, term))),
      )
      .sort((a, b) => inTitle(b) - inTitle(a) || b.score - a.score);
    return { data: matches.slice(0, 25), total: matches.length };
  }

  // prettier-ignore
  const literals = [
    '', '"', '"not found"', "don't", '*', '*ngFor', 'AND', 'AND OR', 'C++', 'c#', '100%', '%', '_',
    'café', 'ÉMILE', '<b>', '</b>', '锁', '中文', '数据库', 'std::vector', 'Go  leak', 'concurrency ngrx',
  ];
  for (const q of literals) {
    it(`finds [${q}] as literal text`, async () => {
      const result = await search({ q });

      assert.ok(result.total > 0);
      assert.deepEqual(result, scan(q));
    });
  }

  it('finds nothing for text that would match as an operator or a wildcard', async () => {
    for (const q of [
      'ang*',
      'a%r',
      'ang_lar',
      'NEAR(a',
      'folded:go',
      '"""',
      "';--",
      '\\',
      '😀😀',
    ]) {
      assert.deepEqual(await search({ q }), { data: [], total: 0 }, q);
    }
  });

  it('sorts both ways, with ties in a fixed order across pages', async () => {
    const lowerAscii = (text: string) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    for (const sort of ['title', 'score', 'createdAt'] as const) {
      const key = (post: Question) => (sort === 'title' ? lowerAscii(post.title) : post[sort]);
      const keyed = posts.map((post) => ({ post, key: key(post) }));
      for (const [order, sign] of Object.entries({ asc: 1, desc: -1 })) {
        const sorted = keyed.toSorted((a, b) => sign * (+(a.key > b.key) - +(a.key < b.key)));

        const { data } = await search({ sort, order, page: '3', size: '10' });

        assert.deepEqual(
          data,
          sorted.slice(20, 30).map(({ post }) => post),
        );
      }
    }
  });

  it('caps the size, and gives the true total past the end', async () => {
    assert.equal((await search({ size: '5000', sort: '', order: '' })).data.length, 100);
    assert.equal((await search({ page: '2000' })).data.length, 25);
    for (const page of ['2001', '9'.repeat(400)]) {
      assert.deepEqual(await search({ page }), { data: [], total: 50_000 });
    }
  });

  it('refuses parameters that mean nothing', async () => {
    const long = `q=${'x'.repeat(201)}`;
    for (const query of ['page=0', 'page=abc', 'size=-1', 'sort=id', 'q=a&q=b', 'q=%00', long]) {
      assert.equal((await server.request('GET', `/api/questions?${query}`)).status, 400, query);
    }
  });

  it('gets one post by both halves of its id', async () => {
    const post = posts[1234];

    assert.deepEqual((await server.request('GET', `/api/questions/${post.id}`)).body, post);
    assert.equal((await server.request('GET', `/api/questions/1_${post.answerId}`)).status, 404);
  });
});
