import fs from "node:fs";
import path from "node:path";
import { BuildError, didYouMean, type Problem, type Project, type Task } from "@tsbuild/runner";
import { PLUGIN_ID } from "./choice.ts";
import { relativeTo } from "./discovery.ts";
import type { StandardSchema, Verdict } from "./standard-schema.ts";

export interface Recommendation {
  names: readonly string[];
  /** The file whose defaults apply without them, for the warning. */
  defaultFile?: string | undefined;
  /** More text for the warning. */
  additionalInfo?: string | undefined;
}

/** Checked for scheduled tasks only, before any task runs. Each property also becomes an input of the task. */
export interface PropertyRequirements {
  /** Fails the build if the property is not set. Returns a getter for its value. */
  requiredProperty(name: string): () => string;
  /** Fails the build if the property is not set, or does not fit the schema. Returns a getter for its parsed value. */
  requiredProperty<Output>(name: string, schema: StandardSchema<Output>): () => Output;
  /** Fails the build if any of the properties is not set. */
  requiredProperties(...names: string[]): void;
  /** Warns if the property is not set. */
  recommendedProperty(name: string, defaultFile?: string, additionalInfo?: string): void;
  /** Warns of each of the properties that is not set. */
  recommendedProperties(recommendation: Recommendation): void;
}

type Check = () => Promise<Problem | undefined>;

/** Stands in for a value that arrives only at deploy time, and so cannot be checked. */
export const PROVIDED = "(provided at deploy time)";

const MOST_SUGGESTIONS = 20;
const UNAVAILABLE = "Required properties cannot be read:";

// `checkEnvironments` looks at tasks that another copy of this module has configured.
const CHECKS = Symbol.for("@tsbuild/properties-plugin/checks");

/** @internal */
export async function unmetRequirementsOf(task: Task): Promise<Problem[]> {
  const problems = await Promise.all(((task as { [CHECKS]?: Check[] })[CHECKS] ?? []).map((check) => check()));
  return problems.filter((problem) => problem !== undefined);
}

/** @internal */
export function addRequirementMethods(task: Task): void {
  const { project, extensions } = task;
  const checks: Check[] = [];
  Object.defineProperty(task, CHECKS, { value: checks });

  function declareInput(name: string): void {
    if (typeof name !== "string") throw new BuildError(`A property's name must be a string, but is ${String(name)}.`);
    task.inputs.property(name, () => project.findProperty(name));
  }

  function requiredProperty(name: string, schema?: StandardSchema): () => unknown {
    declareInput(name);
    const requirement = new Requirement(project, name, schema);
    checks.push(() => requirement.check());
    task.validate(async () => {
      const problem = await requirement.check();
      if (problem?.heading !== UNAVAILABLE) warnIfBlanked(project, name);
      return problem;
    });
    return () => requirement.value();
  }

  function recommendedProperties({ names, defaultFile, additionalInfo }: Recommendation): void {
    if (!Array.isArray(names)) throw new BuildError('recommendedProperties() takes { names: ["a", "b"] }.');
    for (const name of names) {
      declareInput(name);
      task.validate(() => {
        if (project.properties.find(name)) return;
        const fallback = defaultFile && `The default in ${defaultFile} applies.`;
        const warning = `Task '${task.path}' recommends the property '${name}', which is not set.${similarTo(project, name)}`;
        project.logger.warn("%s", [warning, fallback, additionalInfo].filter(Boolean).join(" "));
      });
    }
  }

  extensions.add("requiredProperty", requiredProperty as Task["requiredProperty"]);
  extensions.add("requiredProperties", (...names) => {
    for (const name of names.flat()) requiredProperty(name);
  });
  extensions.add("recommendedProperty", (name, defaultFile, additionalInfo) =>
    recommendedProperties({ names: [name], defaultFile, additionalInfo }),
  );
  extensions.add("recommendedProperties", recommendedProperties);
}

class Requirement {
  readonly #project: Project;
  readonly #name: string;
  readonly #schema: StandardSchema | undefined;
  #verdict: Verdict<unknown> | undefined;

  constructor(project: Project, name: string, schema: StandardSchema | undefined) {
    if (schema !== undefined && typeof schema?.["~standard"]?.validate !== "function") {
      throw new BuildError(`The schema of '${name}' is not a Standard Schema.`, {
        remedy: "Pass one from zod, valibot or the like. To require several properties, use requiredProperties().",
      });
    }
    this.#project = project;
    this.#name = name;
    this.#schema = schema;
  }

  async check(): Promise<Problem | undefined> {
    let found: string | undefined;
    try {
      found = this.#project.properties.find(this.#name)?.value;
      if (found !== undefined) this.#project.properties.noteRead(this.#name);
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      const { message, remedy } = error;
      return { heading: UNAVAILABLE, message: `${this.#name}: ${message}`, ...(remedy && { remedy }) };
    }
    if (found === undefined) {
      const remedy = [
        "Pass -Pname=value, set the variable TSBUILD_PROJECT_name, or set each in one of these files:",
        ...candidateFiles(this.#project),
      ].join("\n  ");
      return {
        heading: "Required properties are missing:",
        message: `${this.#name}${similarTo(this.#project, this.#name).replace(" Did", ": did")}`,
        remedy,
      };
    }
    if (!this.#schema || found.includes(PROVIDED)) return undefined;
    this.#verdict = await this.#schema["~standard"].validate(found);
    return (
      this.#verdict.issues && {
        heading: "Properties have invalid values:",
        message: this.#describe(this.#verdict.issues),
        remedy: "Correct each value where it is set.",
      }
    );
  }

  value(): unknown {
    const text = this.#project.property(this.#name);
    if (!this.#schema || text.includes(PROVIDED)) return text;
    const verdict = this.#verdict ?? this.#schema["~standard"].validate(text);
    if (verdict instanceof Promise) {
      throw new BuildError(`The schema of '${this.#name}' is asynchronous, so its value is not known yet.`, {
        remedy: "Call the getter in an action.",
      });
    }
    if (verdict.issues)
      throw new BuildError(this.#describe(verdict.issues), { remedy: "Correct the value where it is set." });
    return verdict.value;
  }

  #describe(issues: readonly { message: string }[]): string {
    const { properties } = this.#project;
    const { value = "", origin = "" } = properties.find(this.#name) ?? {};
    const shown = properties.mask(this.#name, value);
    // A validator may quote the value, and a short secret is not masked in free text.
    const reasons = issues.map(({ message }) =>
      shown === value ? message : message.replaceAll(`"${value}"`, `"${shown}"`),
    );
    return `${this.#name} is ${JSON.stringify(shown)} (${origin}): ${reasons.join("; ")}`;
  }
}

/** CI passes a secret that it does not have as an empty variable. An empty value in a file is its author's choice. */
function warnIfBlanked(project: Project, name: string): void {
  const found = project.properties.find(name);
  if (!found || !/^-[PD]$|_PROJECT_/.test(found.origin) || found.value !== "") return;
  const overridden = project.properties
    .layers()
    .flatMap(({ hidesNames, values }) => (hidesNames ? [] : (values.get(name) ?? [])))
    .findLast((each) => each !== found);
  if (overridden && overridden.template === undefined && !overridden.secret && overridden.value === "") return;
  project.build.once(`${PLUGIN_ID} blanked ${name}`, () => {
    const hidden = overridden ? `, which hides the value from ${overridden.origin}` : "";
    const remedy = `Give it a value, or ${found.origin.startsWith("-") ? "leave the option out" : "unset the variable"}.`;
    project.logger.warn("%s", `The required property '${name}' is empty in ${found.origin}${hidden}. ${remedy}`);
  });
}

/** Each suggestion compares a name with all others, so only the first missing names of a project get one. */
function similarTo({ properties, build, path: projectPath }: Project, name: string): string {
  const suggested = build.once(`${PLUGIN_ID} suggested ${projectPath}`, () => new Set<string>());
  if (suggested.size < MOST_SUGGESTIONS) suggested.add(name);
  if (!suggested.has(name)) return "";
  return didYouMean(
    name,
    properties.layers().flatMap(({ values }) => [...values.keys()]),
  );
}

/** Gradle's spellings are offered only where they are in use. */
function candidateFiles(project: Project): string[] {
  const files = project.properties
    .layers()
    .flatMap(({ file, format }) => (file && (!format || fs.existsSync(file)) ? file : []));
  return files
    .filter((file) => path.basename(file).startsWith("tsbuild") || fs.existsSync(file))
    .map((file) => relativeTo(project, file));
}
