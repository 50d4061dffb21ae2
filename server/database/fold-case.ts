/** Lower case for comparing text. SQLite's own `lower` and `NOCASE` know ASCII only. */
export function foldCase(text: string): string {
  // A sigma lowers differently at the end of a word, so a part of a word would not match the whole.
  return text.toLowerCase().replaceAll('ς', 'σ');
}
