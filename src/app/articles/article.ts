export interface Article {
  /** From the server. Until it answers, the library gives a negative one. */
  readonly id: number;
  readonly title: string;
  readonly category: string;
  /** The server counts from 1, so 0 is an article that it has not seen yet. */
  readonly version: number;
}
