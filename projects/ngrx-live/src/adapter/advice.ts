/**
 * Gives its text in development only. In production its body is empty, and the bundler drops each
 * call of an empty function, text and all. So it must do nothing else.
 */
export function devOnly(text: string): string | undefined {
  if (typeof ngDevMode === 'undefined' || ngDevMode) return text;
  return undefined;
}

/**
 * The text of an error: its cause, and in development its cure.
 *
 * @example
 * withAdvice('has no back end.', devOnly('Add withRest() or withBackend().'));
 */
export function withAdvice(cause: string, advice: string | undefined): string {
  return advice ? `${cause} ${advice}` : cause;
}
