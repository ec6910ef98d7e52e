const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;

/** All that could be a name in a text that is not read as code. */
export function wordsIn(text: string): string[] {
  return text.match(WORD) ?? [];
}
