import path from "node:path";
import { getOrCreate } from "../../support/lazy.ts";
import { relativePath } from "../../support/paths.ts";
import { compileNamePatterns } from "../../system/files/patterns.ts";
import { recordOf, textsOf, type WorkspacePackage } from "../plugins/workspace/manifest.ts";
import type { Workspace } from "../plugins/workspace/workspace.ts";
import {
  listOf,
  outsidePackage,
  ROOT_PREFIX,
  type RunnerConfig,
  readJsonc,
  stringsOf,
  type TaskConfig,
} from "./task-config.ts";

type Fields = Record<string, unknown>;

const TARGET_KEYS = ["dependsOn", "inputs", "outputs", "cache", "continuous", "parallelism"];
const ROOT_KEYS = ["$schema", "targetDefaults", "namedInputs", "tasksRunnerOptions"];

export function readNx(workspace: Workspace): RunnerConfig | undefined {
  const { rootDir, root, members } = workspace;
  const nx = readJsonc(path.join(rootDir, "nx.json"), rootDir);
  if (!nx) return undefined;
  const lost = new Set(Object.keys(nx).flatMap((key) => (ROOT_KEYS.includes(key) ? [] : `'${key}' in nx.json`)));
  const scripts = new Set([root, ...members].flatMap(({ manifest }) => [...textsOf(manifest.scripts).keys()]));
  const defaults = new Map(Object.entries(recordOf(nx.targetDefaults)));
  for (const [key, entry] of defaults) {
    if (![...scripts].some(compileNamePatterns([key], false)))
      lost.add(`'${key}' in nx.json: no package has such a script`);
    else if (Array.isArray(entry)) lost.add(`'${key}' in nx.json: its defaults are a list`);
  }
  const cacheable = stringsOf(recordOf(recordOf(recordOf(nx.tasksRunnerOptions).default).options).cacheableOperations);

  const tags = new Map<WorkspacePackage, string[]>();
  const projects = new Map<WorkspacePackage, Fields>();
  const targetsOf = (own: WorkspacePackage): Fields =>
    getOrCreate(projects, own, () => readTargets(own, rootDir, lost, tags));

  function configFor(name: string, own: WorkspacePackage): TaskConfig | undefined {
    const key = defaults.has(name)
      ? name
      : [...defaults.keys()].find((each) => compileNamePatterns([each], false)(name));
    const layers = [cacheable.includes(name) && { cache: true }, key && defaults.get(key), targetsOf(own)[name]];
    const given = layers.filter((layer) => layer && !Array.isArray(layer));
    if (given.length === 0) return undefined;
    const context = { name, own, workspace, scripts, lost, tags, namedInputs: recordOf(nx?.namedInputs) };
    return toConfig(Object.assign({}, ...given), context);
  }

  for (const each of members) targetsOf(each);
  return {
    file: "nx.json",
    // The root is a project only if it says so.
    configOf: (own, name) =>
      own !== root || members.length === 0 || own.manifest.nx ? configFor(name, own) : undefined,
    global: { inputs: [], env: [], passEnv: [] },
    taskKeys: [],
    sharesResults: false,
    passesThroughMissing: false,
    lost,
  };
}

/** From `nx` in package.json, and from project.json. It adds the tags that it finds there to `tags`. */
function readTargets(own: WorkspacePackage, rootDir: string, lost: Set<string>, tags: Context["tags"]): Fields {
  const { dir, manifest } = own;
  const folder = relativePath(rootDir, dir) || "the root";
  const targets: Fields = Object.create(null);
  for (const project of [recordOf(manifest.nx), readJsonc(path.join(dir, "project.json"), rootDir) ?? {}]) {
    if (listOf(project.implicitDependencies).length > 0) lost.add(`'implicitDependencies' of ${folder}`);
    if (listOf(project.tags).length > 0) lost.add("'tags' of projects: --filter goes by names and folders");
    getOrCreate(tags, own, () => []).push(...stringsOf(project.tags));
    for (const [name, target] of Object.entries(recordOf(project.targets))) {
      if (textsOf(manifest.scripts).has(name)) targets[name] = { ...recordOf(targets[name]), ...recordOf(target) };
      else lost.add(`the target '${name}' of ${folder}: it is not a script`);
    }
  }
  return targets;
}

interface Context {
  name: string;
  own: WorkspacePackage;
  workspace: Workspace;
  scripts: ReadonlySet<string>;
  namedInputs: Fields;
  tags: Map<WorkspacePackage, string[]>;
  lost: Set<string>;
}

function toConfig(fields: Fields, context: Context): TaskConfig {
  const { name, lost } = context;
  for (const key of Object.keys(fields)) if (!TARGET_KEYS.includes(key)) lost.add(`'${key}' of '${name}'`);
  const inputs = expandInputs(listOf(fields.inputs), context.namedInputs, []);
  for (const input of inputs) if (recordOf(input).runtime) lost.add(`the runtime input of '${name}'`);
  const paths = (patterns: readonly string[]): string[] => patterns.flatMap((pattern) => pathOf(pattern, context));
  const runsAlone = fields.parallelism === false;
  if (runsAlone)
    lost.add(`running '${name}' all alone: its lock keeps it only from other tasks with 'parallelism: false'`);
  return {
    runsAlone,
    dependsOn: listOf(fields.dependsOn).flatMap((entry) => dependenciesOf(entry, context)),
    inputs: outsidePackage(paths(stringsOf(inputs).filter((input) => input.includes("{workspaceRoot}")))),
    outputs: paths(stringsOf(fields.outputs).map((output) => output.replace(/^(!?)(?=[^!{])/, "$1{workspaceRoot}/"))),
    env: stringsOf(inputs.map((input) => recordOf(input).env)),
    passEnv: [],
    isCached: fields.cache === true,
    isPersistent: typeof fields.continuous === "boolean" ? fields.continuous : undefined,
  };
}

function expandInputs(inputs: readonly unknown[], named: Fields, trail: readonly string[]): unknown[] {
  return inputs.flatMap((input) => {
    const name = String(recordOf(input).input ?? recordOf(input).fileset ?? input);
    if (!Object.hasOwn(named, name)) return recordOf(input).fileset ?? input;
    return trail.includes(name) ? [] : expandInputs(listOf(named[name]), named, [...trail, name]);
  });
}

function pathOf(pattern: string, { name, own, workspace, lost }: Context): string[] {
  const local = pattern
    .replace(/^(!?)(?:\{workspaceRoot\}\/)?\{projectRoot\}\//, "$1")
    .replace("{workspaceRoot}/", ROOT_PREFIX);
  if (/\{options\b|^!?\{\w+Root\}$/.test(local)) {
    lost.add(`'${pattern}' of '${name}'`);
    return [];
  }
  const folder = relativePath(workspace.rootDir, own.dir);
  return [local.replaceAll("{projectRoot}", folder).replaceAll("{projectName}", own.manifest.name ?? folder)];
}

function dependenciesOf(entry: unknown, { name, workspace, scripts, lost, tags }: Context): string[] {
  const fields = typeof entry === "string" ? parseDependency(entry, workspace, scripts) : recordOf(entry);
  if (fields.params === "forward") lost.add(`'params' in the dependencies of '${name}'`);
  const target = String(fields.target);
  const targets = target.includes("*") ? [...scripts].filter(compileNamePatterns([target], false)) : [target];
  if (targets.length === 0) lost.add(`the dependency on '${target}': no package has such a script`);
  const projects = stringsOf([fields.projects ?? "self"].flat());
  if (fields.dependencies || projects[0] === "dependencies") return targets.map((each) => `^${each}`);
  if (projects[0] === "self") return targets.filter((each) => each !== name);
  const matches = (own: WorkspacePackage, patterns: readonly string[]): boolean =>
    [own.manifest.name ?? "", ...(tags.get(own) ?? []).map((tag) => `tag:${tag}`)].some(
      compileNamePatterns(patterns, false),
    );
  const taking = projects.filter((each) => !each.startsWith("!"));
  const excluding = projects.filter((each) => each.startsWith("!")).map((each) => each.slice(1));
  const packages = [...workspace.byName].flatMap(([packageName, [own]]) =>
    own && matches(own, taking) && !matches(own, excluding) ? packageName : [],
  );
  if (packages.length === 0)
    lost.add(`the dependency of '${name}' on ${projects.join(", ")}: no package has that name or tag`);
  return packages.flatMap((each) => targets.map((script) => `${each}#${script}`));
}

/** `name`, `^name` or `project:name`, where a name may hold colons too. */
function parseDependency(entry: string, { byName }: Workspace, scripts: ReadonlySet<string>): Fields {
  if (entry.startsWith("^")) return { target: entry.slice(1), dependencies: true };
  const [project = "", ...rest] = entry.split(":");
  return rest.length > 0 && byName.has(project) && !scripts.has(entry)
    ? { target: rest.join(":"), projects: project }
    : { target: entry };
}
