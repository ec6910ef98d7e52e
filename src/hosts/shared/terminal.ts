import { WriteStream, isatty } from "node:tty";
import { styleText } from "node:util";
import type { Diagnostic, MacroError } from "../../diagnostics/diagnostic.ts";
import { type Paint, type Style, render } from "../../diagnostics/render.ts";
import { printToStandardError, STANDARD_ERROR } from "../../project/standard-error.ts";

const FORMATS: Record<Style, Parameters<typeof styleText>[0]> = {
  error: ["bold", "red"],
  warning: ["bold", "yellow"],
  note: ["bold", "green"],
  help: ["bold", "cyan"],
  gutter: ["bold", "blue"],
  title: "bold",
};

/** Colours what is written to a file descriptor, if that is wanted there. */
export function painterFor(descriptor: number): Paint {
  return (style, text) => {
    const wanted = isatty(descriptor) || process.env.FORCE_COLOR !== undefined;
    // `hasColors` reads NO_COLOR, FORCE_COLOR and TERM.
    if (!wanted || !WriteStream.prototype.hasColors()) return text;
    return styleText(FORMATS[style], text, { validateStream: false });
  };
}

const paint = painterFor(STANDARD_ERROR);

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) printToStandardError(`${render(diagnostic, paint)}\n\n`);
}

export function printProblem(message: string): void {
  printToStandardError(`${paint("error", "error")}: ${message}\n`);
}

/**
 * Prints an error in the user's code or settings, and tells whether it was one. It goes by name,
 * since an error loses its class on the way from the thread of Node's hooks.
 */
export function printIfBuildError(error: unknown): boolean {
  const { name, message, diagnostics } = Object(error) as MacroError | Record<string, undefined>;
  if (name === "MacroError" && diagnostics) printDiagnostics(diagnostics);
  else if (String(name) === "ConfigError" && Object.hasOwn(error as object, "file"))
    printProblem(message!);
  else return false;
  return true;
}
