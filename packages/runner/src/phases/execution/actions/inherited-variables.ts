import type { TaskState } from "../../../model/task/state.ts";
import { type Environment, ORDINARY_VARIABLES, variablesMatching } from "../../../system/processes/command.ts";

/** A tool that posts telemetry has used the network, and so could never be skipped. */
const TELEMETRY_OPT_OUTS: Readonly<Record<string, string>> = {
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NUXT_TELEMETRY_DISABLED: "1",
  ASTRO_TELEMETRY_DISABLED: "1",
  GATSBY_TELEMETRY_DISABLED: "1",
  TURBO_TELEMETRY_DISABLED: "1",
  VERCEL_TELEMETRY_DISABLED: "1",
  REDWOOD_DISABLE_TELEMETRY: "1",
  STORYBOOK_DISABLE_TELEMETRY: "1",
  STRAPI_TELEMETRY_DISABLED: "true",
  EXPO_NO_TELEMETRY: "1",
  NG_CLI_ANALYTICS: "false",
  WRANGLER_SEND_METRICS: "false",
  CHECKPOINT_DISABLE: "1",
  DOTNET_CLI_TELEMETRY_OPTOUT: "1",
};

/**
 * What a task's commands get of the build's environment. Those of a cacheable task see only what is declared, so that no
 * variable can change a result unnoticed.
 */
export function inheritedVariables({ flags }: TaskState, env: Environment): Environment {
  const visible = flags.cacheable
    ? Object.fromEntries(
        [ORDINARY_VARIABLES, flags.inputEnv, flags.passEnv].flatMap((patterns) => variablesMatching(patterns, env)),
      )
    : env;
  if (!flags.observed) return visible;
  const optOuts = Object.entries(TELEMETRY_OPT_OUTS).map(([name, value]) => [name, env[name] ?? value]);
  return { ...visible, ...Object.fromEntries(optOuts) };
}
