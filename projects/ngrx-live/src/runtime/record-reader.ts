/**
 * An app's function of something that a server sent. Its parameter may be annotated with any type,
 * since only the app knows that. Without an annotation it has any field, of type `unknown`.
 */
export type RecordReader<Result, Rest extends unknown[] = []> =
  | ((record: Readonly<Record<string, unknown>>, ...rest: Rest) => Result)
  // This case takes an annotated function. TypeScript types no parameter from overloads that differ
  // in their type parameters, so the first case alone types a function without an annotation.
  | {
      (record: never, ...rest: Rest): Result;
      <Sent extends never>(record: Sent, ...rest: Rest): Result;
    };
