// What the VS Code extension asks of `server.ts`. A user updates the extension and the package at
// different times, so these messages may gain fields but never change the meaning of one.

export interface EditorRequest {
  readonly id: number;
  readonly command: "expansion" | "trace" | "inline";
  /** The absolute path. */
  readonly file: string;
  /** The cursor, in UTF-16 units. Without it, the whole file is meant. */
  readonly offset?: number | undefined;
  /** By absolute path, the texts that count instead of the disk's. That of `file` is among them. */
  readonly texts: Readonly<Record<string, string>>;
}

export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface EditorEdits {
  readonly kind: "edits";
  /** In order, without overlap. */
  readonly edits: readonly TextEdit[];
}

export interface EditorRefusal {
  readonly kind: "refusal";
  /** For the user to read. */
  readonly reason: string;
}

export type EditorAnswer =
  | { readonly kind: "text"; readonly text: string }
  | EditorEdits
  | EditorRefusal;

export interface EditorReply {
  readonly id: number;
  readonly answer: EditorAnswer;
}
