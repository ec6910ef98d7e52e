// What a host that has no mode of its own can tell about a build.

/**
 * Whether the build is not for production.
 * @param define The host's replacements, which say more about this build than the environment does.
 * @param assumed The mode that the host's other settings imply, if any.
 */
export function isDebug(define?: Readonly<Record<string, string>>, assumed?: string): boolean {
  const defined = define?.["process.env.NODE_ENV"]?.replace(/^(["'`])(.*)\1$/, "$2");
  return (defined ?? assumed ?? process.env.NODE_ENV) !== "production";
}
