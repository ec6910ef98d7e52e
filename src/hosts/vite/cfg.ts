import type { ResolvedConfig } from "vite";
import type { HostSettings } from "../../project/config/settings.ts";

/** What Vite knows about the build of one of its environments. */
export function hostSettingsOf(config: ResolvedConfig, environment: string): HostSettings {
  const cfg = {
    // `vite build` is for production in every mode, but `--mode development` asks for the opposite.
    debug: !config.isProduction || config.mode === "development",
    // The variable VITEST would also be set in a build that a test starts.
    test: config.plugins.some(({ name }) => /^vitest(?::|$)/.test(name)),
    ssr: config.environments[environment].consumer === "server",
  };
  return { directory: config.root, cfg, importMetaEnv: { ...config.env, SSR: cfg.ssr } };
}
