// Whether text is of a template literal type, such as `u-${number}`.

/**
 * As in TypeScript, a hole ends where the text after it first occurs, and one that another hole
 * follows takes one character.
 */
export function fitsTemplate(
  value: unknown,
  texts: readonly string[],
  holes: readonly string[],
): boolean {
  const first = texts[0] ?? "";
  const last = texts[holes.length] ?? "";
  if (typeof value !== "string" || value.length < first.length + last.length) return false;
  if (!value.startsWith(first) || !value.endsWith(last)) return false;
  let rest = value.slice(first.length, value.length - last.length);
  return holes.every((hole, i) => {
    const text = texts[i + 1] ?? "";
    const end = i === holes.length - 1 ? rest.length : text === "" ? 1 : rest.indexOf(text);
    if (end < 0 || end > rest.length) return false;
    const piece = rest.slice(0, end);
    rest = rest.slice(end + text.length);
    if (hole === "number") return piece !== "" && Number.isFinite(Number(piece));
    return hole === "string" || /^-?(?:0|[1-9]\d*|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(piece);
  });
}
