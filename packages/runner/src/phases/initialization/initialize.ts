import path from "node:path";
import type { Host } from "../../model/host.ts";
import { inScope } from "../../model/scope.ts";
import { Build } from "../../model/settings/build.ts";
import type { LoadScript, ScriptLoader } from "../../scripts/script-loader.ts";
import { BuildError, ContextError, raisedAt, UsageError } from "../../support/errors.ts";
import { displayPath } from "../../support/paths.ts";
import { isDirectory, isFile, realPathOf } from "../../system/files/reading.ts";
import { definitionIn } from "./definition.ts";
import { readScript } from "./locate.ts";

interface ScriptText {
  file: string;
  source: string;
}

/** Runs the init scripts and the settings of the build in `rootDir`, and those of the builds that it includes. */
export function initialize(
  host: Host,
  loader: ScriptLoader,
  load: LoadScript,
  rootDir: string,
  initFiles: readonly string[],
): Promise<Build> {
  const initScripts = readInitScripts(host, initFiles);
  const builds = new Map<string, Build>();

  async function open(dir: string, prefix: string, includers: readonly string[]): Promise<Build> {
    const build = new Build(host, dir, prefix);
    builds.set(dir, build);
    loader.addRoot(dir);
    const file = path.join(dir, "settings.ts");
    host.recordInput(file);
    const source = readScript(file, "settings");
    for (const script of [...initScripts, ...(source?.trim() ? [{ file, source }] : [])])
      await runSettings(build, script);
    build.isSettled = true;

    const chain = [...includers, dir];
    for (const { dir: given, site } of build.settings.includedBuilds) {
      // By the path that was given, which may be a link that comes to lead elsewhere.
      for (const script of ["settings.ts", "build.ts"]) host.recordInput(path.join(given, script));
      const includedDir = realPathOf(given);
      const name = path.basename(given);
      const problem = problemWithInclusion(build, name, includedDir, chain);
      if (problem) throw raisedAt(site, problem);
      loader.addSourcePackages(includedDir);
      build.included.set(name, builds.get(includedDir) ?? (await open(includedDir, `${prefix}:${name}`, chain)));
    }
    return build;
  }

  async function runSettings({ settings, rootDir: dir }: Build, { file, source }: ScriptText): Promise<void> {
    // Imports run before the call that includes their build, so the text is searched for such calls first.
    for (const [, , included = ""] of source.matchAll(/\.includeBuild\(\s*(["'`])([^"'`]+)\1/g)) {
      const includedDir = path.resolve(dir, included);
      if (isDirectory(includedDir)) loader.addSourcePackages(realPathOf(includedDir));
      else host.recordInput(includedDir);
    }
    settings.scripts.push(file);
    try {
      await inScope({ configuring: settings, reads: settings.outsideReads }, async () => {
        await definitionIn(await load(file), file, "settings")(settings);
      });
    } catch (error) {
      throw new ContextError(`Could not run ${displayPath(rootDir, file)}.`, error);
    }
  }

  return open(rootDir, "", []);
}

function readInitScripts(host: Host, named: readonly string[]): ScriptText[] {
  const inHome = path.join(host.inputs.userHome, "init.ts");
  for (const file of [inHome, ...named]) host.recordInput(file);
  return [...(isFile(inHome) ? [inHome] : []), ...named].flatMap((file) => {
    if (!isFile(file))
      throw new UsageError(`The init script ${file} does not exist.`, {
        remedy: "Give -I the path of a TypeScript file.",
      });
    const source = readScript(file, "settings");
    if (source === undefined) {
      throw new BuildError(`${file} is not an init script.`, {
        remedy: "Write: export default defineSettings((settings) => { … });",
      });
    }
    return source.trim() ? [{ file: realPathOf(file), source }] : [];
  });
}

function problemWithInclusion(
  build: Build,
  name: string,
  dir: string,
  chain: readonly string[],
): BuildError | undefined {
  const show = (each: string): string => path.relative(chain[0] ?? "", each) || ".";
  if (chain.includes(dir)) {
    const cycle = [...chain.slice(chain.indexOf(dir)), dir].map(show).join(" -> ");
    return new BuildError(`These builds include each other in a cycle: ${cycle}`, {
      remedy: "Remove one of the includeBuild() calls.",
    });
  }
  if (!(["settings", "build"] as const).some((kind) => readScript(path.join(dir, `${kind}.ts`), kind) !== undefined)) {
    const why = isDirectory(dir) ? "it has no settings.ts or build.ts script" : "the folder does not exist";
    return new BuildError(`Cannot include the build in ${show(dir)}: ${why}.`, {
      remedy: `${isDirectory(dir) ? "Put a settings.ts there, which may be empty, or check" : "Check"} the path, which starts at the folder of settings.ts.`,
    });
  }
  if (build.root.children.has(name) || (build.included.get(name)?.rootDir ?? dir) !== dir) {
    const rival = build.root.children.has(name) ? "a project" : "another included build";
    return new BuildError(
      `The included build in ${show(dir)} would be addressed as ':${name}', which is already ${rival}.`,
      {
        remedy: "Rename one of the two folders.",
      },
    );
  }
  return undefined;
}
