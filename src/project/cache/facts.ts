// What an expansion has asked of the world outside its own text, and what it was told. It holds for
// as long as each question has the same answer.

/** `subject` is a path, but for a variable's name, and for the specifier of an import in `importer`. */
export type Question =
  | readonly [
      kind: "file" | "manifest" | "variable" | "jsx-factories" | "is-public",
      subject: string,
    ]
  | readonly [kind: "import" | "types", specifier: string, importer: string];

/** A file's content is hashed only if the expansion is stored, and then once for all that have read it. */
export type Answer = string | undefined | Buffer | { readonly text: string | undefined };

export class Facts {
  /** Whether many expansions rest on these very facts, as on the index of a barrel. */
  readonly isShared: boolean;
  readonly #answers = new Map<string, readonly [Question, Answer]>();

  constructor(isShared = false) {
    this.isShared = isShared;
  }

  get size(): number {
    return this.#answers.size;
  }

  note(question: Question, answer: Answer): void {
    const key = question.join("\0");
    if (!this.#answers.has(key)) this.#answers.set(key, [question, answer]);
  }

  [Symbol.iterator](): Iterator<readonly [Question, Answer]> {
    return this.#answers.values();
  }
}
