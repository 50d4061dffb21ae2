import { SAMPLE_EPOCH } from '../sample/sample-epoch';
import { SeededRandom } from '../sample/seeded-random';
import * as phrases from './phrases';
import type { Question } from './question';

const POST_COUNT = 50_000;
const CHINESE_SHARE = 0.02;
const MINUTE_MS = 60_000;

const ENGLISH = {
  titles: phrases.TITLES,
  diagnoses: phrases.DIAGNOSES,
  remedies: phrases.REMEDIES,
};

/** Generated posts, the same every time. A question has one to three answers. */
export function sampleQuestions(): Omit<Question, 'id'>[] {
  const random = new SeededRandom(20_080_915);
  const posts: Omit<Question, 'id'>[] = [];
  let askedAt = SAMPLE_EPOCH;

  for (let questionId = 1; posts.length < POST_COUNT; questionId++) {
    const topic = random.pick(phrases.TOPICS);
    const language = random.next() < CHINESE_SHARE ? phrases.CHINESE : ENGLISH;
    const blanks: Record<string, string> = {
      $tech: topic.name,
      $thing: random.pick(topic.things),
      $symptom: random.pick(phrases.SYMPTOMS),
      $when: random.pick(phrases.CIRCUMSTANCES),
      $task: random.pick(phrases.TASKS),
    };
    const sentence = (choices: readonly string[]): string =>
      random.pick(choices).replace(/\$\w+/g, (blank) => blanks[blank]);

    const title = sentence(language.titles);
    const tags = [topic.tag, random.pick(phrases.THEMES)];
    askedAt += random.between(1, 60) * MINUTE_MS;

    for (let answers = random.between(1, 3); answers > 0; answers--) {
      posts.push({
        questionId,
        answerId: 100_001 + posts.length,
        title,
        excerpt: `${sentence(language.diagnoses)} ${sentence(language.remedies)}`,
        tags,
        // Most posts score little, and a few score a great deal.
        score: Math.floor(2000 ** (random.next() * random.next())) - 3,
        createdAt: askedAt + random.between(5, 2000) * MINUTE_MS,
      });
    }
  }
  return posts.slice(0, POST_COUNT);
}
