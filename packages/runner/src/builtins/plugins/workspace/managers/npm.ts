import { findFolders, matcher, tidy } from "../folders.ts";
import { readPackage, workspacesOf } from "../manifest.ts";
import { isAnyVersion, satisfies } from "../ranges.ts";
import type { ManagerSetup, PackageManager } from "./manager.ts";
import { npmSettings } from "./settings-files.ts";

export function npm(setup: ManagerSetup): PackageManager {
  const setting = npmSettings(setup);
  return {
    name: "npm",
    findPackages() {
      const { taking, excluding } = resolveExclusions(workspacesOf(setup.root));
      const isExcluded = matcher(excluding, { dot: true });
      return findFolders(setup, taking, { entersLinks: false })
        .filter((folder) => !isExcluded(folder))
        .flatMap((folder) => readPackage(setup, folder) ?? []);
    },
    links: ({ protocol, range }, { manifest }) =>
      protocol === undefined && (isAnyVersion(range) || satisfies(manifest.version, range)),
    runsHook: () => setting("ignore-scripts") !== "true",
    shell: setting("script-shell"),
    nodeOptions: setting("node-options"),
    variables: () => ({ npm_config_local_prefix: setup.rootDir }),
  };
}

/** A pattern takes back, as a whole, each earlier exclusion that covers it. */
function resolveExclusions(patterns: readonly string[]): { taking: string[]; excluding: string[] } {
  const taking: string[] = [];
  let excluding: string[] = [];
  for (const given of patterns) {
    const [, marks = "", pattern = ""] = /^(!*)\/*(.*)$/s.exec(tidy(given.replaceAll("\\", "/"))) ?? [];
    if (marks.length % 2 === 1) excluding.push(pattern);
    else {
      excluding = excluding.filter((exclusion) => !matcher([exclusion], { dot: false })(pattern));
      taking.push(pattern);
    }
  }
  return { taking, excluding };
}
