import { Task } from "../../../../api.ts";
import { compileWildcards } from "../../../../system/files/patterns.ts";
import type { Environment } from "../environment.ts";
import { type Manifest, recordOf } from "../manifest.ts";

/** Nitro chooses its output's format by the variables of the host that builds it. */
const NITRO = `NITRO_* SERVER_* AWS_APP_ID CF_PAGES CLEAVR FIREBASE_APP_HOSTING INPUT_AZURE_STATIC_WEB_APPS_API_TOKEN
  NETLIFY NOW_BUILDER RENDER STORMKIT ZEABUR`;

/** The variables that frameworks put into what they build, with the packages that give each framework away. */
const FRAMEWORKS: Readonly<Record<string, readonly string[]>> = {
  "VITE_*": ["vite", "@sveltejs/kit", "solid-start", "@solidjs/start"],
  "NEXT_PUBLIC_*": ["next", "blitz"],
  "PUBLIC_*": ["astro", "@sveltejs/kit"],
  "REACT_APP_*": ["react-scripts", "react-dev-utils"],
  "EXPO_PUBLIC_*": ["expo"],
  "GATSBY_*": ["gatsby"],
  "REDWOOD_ENV_*": ["@redwoodjs/core"],
  "REMIX_*": ["@remix-run/dev", "@remix-run/react", "@remix-run/serve", "@react-router/dev"],
  "SANITY_STUDIO_*": ["sanity", "@sanity/cli"],
  "VUE_APP_*": ["@vue/cli-service"],
  [NITRO]: ["nitro", "nitro-nightly", "nitropack", "nitropack-nightly"],
  [`NUXT_* ${NITRO}`]: ["nuxt", "nuxt-edge", "nuxt3", "nuxt3-edge"],
};

/** Patterns for the variables of every framework that a package depends on. */
export function frameworkVariables(manifest: Manifest, environment: Environment): string[] {
  const lists = [manifest.dependencies, manifest.devDependencies, manifest.optionalDependencies].map(recordOf);
  const has = (name: string): boolean => lists.some((list) => name in list);
  const patterns = Object.entries(FRAMEWORKS).flatMap(([names, packages]) =>
    packages.some(has) ? names.split(/\s+/) : [],
  );
  if (has("next") && environment.variable("VERCEL_SKEW_PROTECTION_ENABLED") === "1")
    patterns.push("VERCEL_DEPLOYMENT_ID");
  return patterns;
}

/**
 * Makes them inputs of a task that is otherwise configured. Those in its `passEnv` are only passed, and so are those that
 * a host such as Vercel says it changes for each deployment, unless the task declares them itself.
 */
export function addFrameworkVariables(task: Task, patterns: readonly string[], environment: Environment): void {
  const { inputEnv, passEnv } = Task.stateOf(task).flags;
  const covers = (wide: string, narrow: string): boolean => compileWildcards(wide, false)(narrow);
  const isInferred = (pattern: string): boolean => patterns.some((each) => covers(each, pattern));
  const vendorPrefix = environment.variable("TURBO_CI_VENDOR_ENV_KEY");
  if (vendorPrefix && isInferred(vendorPrefix)) task.passEnv(`${vendorPrefix}*`);
  const onlyPassed = passEnv.filter(
    (pattern) => isInferred(pattern) && !inputEnv.some((each) => covers(each, pattern) || covers(pattern, each)),
  );
  task.inputs.env(...patterns, ...onlyPassed.map((pattern) => `!${pattern}`));
}
