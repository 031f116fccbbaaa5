import type * as Os from "node:os";
import path from "node:path";
import type { ConsoleOptions } from "../console/console-reporter.ts";
import type { LogLevel } from "../events/events.ts";
import type { RunOptions } from "../phases/invocation.ts";
import { BuildError, UsageError } from "../support/errors.ts";
import { loadLibrary } from "../support/installation.ts";
import { enumerate } from "../support/text.ts";
import type { PropertyValue } from "../text/properties/layer.ts";
import type { PropertyInputs } from "../text/properties/property-sources.ts";
import { OPTIONS, type OptionDefinition, type OptionName } from "./option-table.ts";
import type { CommandLine } from "./parse.ts";
import { yieldingOptionsOf } from "./yielding-options.ts";

type Env = PropertyInputs["env"];
type RunnerProperty = (name: string) => PropertyValue | undefined;

const LEVEL_FLAGS = ["debug", "info", "warn", "quiet"] as const;
const OBSERVE_MODES = ["auto", "trace", "package"] as const;
const SIZE_UNITS = ["B", "KB", "MB", "GB", "TB"];

export function propertyInputsOf({ options }: CommandLine, env: Env): PropertyInputs {
  const pairs = (flag: string, list: readonly string[] = []): Map<string, string> =>
    new Map(
      list.map((pair) => {
        const [, name = "", value = ""] = /^([^=]*)=?(.*)$/s.exec(pair) ?? [];
        if (name === "") throw new UsageError(`${flag} needs a name.`, { remedy: `Write ${flag}name=value.` });
        return [name, value];
      }),
    );
  const userHome =
    options["user-home"]?.at(-1) ??
    (env.TSBUILD_USER_HOME || path.join(loadLibrary<typeof Os>("node:os").homedir(), ".tsbuild"));
  return {
    env,
    userHome: path.resolve(userHome),
    projectProperties: pairs("-P", options["project-prop"]),
    systemProperties: pairs("-D", options["system-prop"]),
  };
}

/** Reads each option from its flag, else from its property. */
class OptionReader {
  readonly #given: CommandLine["options"];
  readonly #property: RunnerProperty;

  constructor(given: CommandLine["options"], property: RunnerProperty) {
    this.#given = given;
    this.#property = property;
  }

  /** `parse` gives `undefined` for text that is not what is `expected`. */
  read<T>(name: OptionName, expected: string, parse: (text: string) => T | undefined): T | undefined {
    const text = this.#given[name]?.at(-1);
    const { property }: OptionDefinition = OPTIONS[name];
    if (text === undefined) return property === undefined ? undefined : this.readProperty(property, expected, parse);
    const value = parse(text);
    if (value === undefined) throw new UsageError(`--${name} takes ${expected}, not '${text}'.`);
    return value;
  }

  readProperty<T>(name: string, expected: string, parse: (text: string) => T | undefined): T | undefined {
    const found = this.#property(name);
    const value = found && parse(found.value.trim());
    if (!found || value !== undefined) return value;
    const Kind = found.origin.startsWith("-") ? UsageError : BuildError;
    throw new Kind(`${found.origin}: ${found.name} must be ${expected}, not '${found.value}'.`, {
      remedy: "Correct the value, or remove it.",
    });
  }

  flag(name: OptionName, byDefault = false): boolean {
    return this.read(name, "true or false", parseBoolean) ?? byDefault;
  }

  choice<Name extends "console" | "output-logs" | "priority" | "warning-mode">(
    name: Name,
  ): (typeof OPTIONS)[Name]["choices"][number] | undefined {
    const choices: readonly (typeof OPTIONS)[Name]["choices"][number][] = OPTIONS[name].choices;
    return this.read(name, enumerate(choices, "or"), oneOf(choices));
  }
}

const oneOf =
  <T extends string>(choices: readonly T[]) =>
  (text: string): T | undefined =>
    choices.find((choice) => choice === text.toLowerCase());

const parseBoolean = (text: string): boolean | undefined =>
  /^(?:true|false)$/i.test(text) ? text.toLowerCase() === "true" : undefined;

function parseSize(text: string): number | undefined {
  const [, amount, unit = "B"] = /^(\d+(?:\.\d+)?)\s*([KMGT]?B)?$/i.exec(text) ?? [];
  return amount === undefined ? undefined : Number(amount) * 1024 ** SIZE_UNITS.indexOf(unit.toUpperCase());
}

function parseShard(text: string): RunOptions["shard"] {
  const [, index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
  return index >= 1 && index <= count ? { index, count } : undefined;
}

export function consoleOptionsOf({ options }: CommandLine, property: RunnerProperty): ConsoleOptions {
  const reader = new OptionReader(options, property);
  const levels = ["quiet", "warn", "lifecycle", "info", "debug"] as const;
  const logLevel: LogLevel | undefined =
    LEVEL_FLAGS.find((flag) => reader.flag(flag)) ??
    reader.readProperty("logging.level", enumerate(levels, "or"), oneOf(levels));
  return {
    logLevel: logLevel ?? "lifecycle",
    console: reader.choice("console") ?? "auto",
    warningMode: reader.choice("warning-mode") ?? "all",
    stacktrace: reader.flag("stacktrace"),
  };
}

export function runOptionsOf(commandLine: CommandLine, property: RunnerProperty, rootDir: string): RunOptions {
  const { options, args } = commandLine;
  const reader = new OptionReader(options, property);
  const stateDir = reader.read("project-cache-dir", "a folder", (text) => (text === "" ? undefined : text));
  const workers = reader.read("max-workers", "a whole number above zero", (text) =>
    /^[1-9]\d*$/.test(text) ? Number(text) : undefined,
  );
  return {
    args,
    yielding: yieldingOptionsOf(commandLine),
    excluded: options["exclude-task"] ?? [],
    initScripts: (options["init-script"] ?? []).map((file) => path.resolve(file)),
    stateDir: path.resolve(options["project-cache-dir"] ? "" : rootDir, stateDir ?? ".tsbuild"),
    dryRun: reader.flag("dry-run"),
    configureOnDemand: reader.flag("configure-on-demand", true),
    configurationCache: reader.flag("configuration-cache", true),
    parallel: reader.flag("parallel", true),
    maxWorkers: workers ?? loadLibrary<typeof Os>("node:os").availableParallelism(),
    lowPriority: reader.choice("priority") === "low",
    continueAfterFailure: reader.flag("continue"),
    anyOrder: reader.flag("any-order"),
    rerunTasks: reader.flag("rerun-tasks"),
    failsOnWarnings: reader.choice("warning-mode") === "fail",
    buildCache: reader.flag("build-cache", true),
    explainsMisses: ["info", "debug"].includes(consoleOptionsOf(commandLine, property).logLevel),
    cacheDebug: reader.readProperty("caching.debug", "true or false", parseBoolean) ?? false,
    cacheMaxSize: reader.readProperty("cache.local.maxSize", "a size such as 500MB or 5GB", parseSize) ?? 5 * 1024 ** 3,
    keepLimits: {
      maxAge:
        reader.readProperty("kept.maxAge", "a number of days", (text) =>
          Number(text) > 0 ? Number(text) : undefined,
        ) ?? 30,
      maxSize: reader.readProperty("kept.maxSize", "a size such as 500MB or 5GB", parseSize) ?? 1024 ** 3,
    },
    observeMode: reader.readProperty("observe.mode", enumerate(OBSERVE_MODES, "or"), oneOf(OBSERVE_MODES)) ?? "auto",
    outputLogs: reader.choice("output-logs"),
    offline: reader.flag("offline"),
    affected: options.affected?.at(-1),
    shard: reader.read("shard", "i/n, with i from 1 to n", parseShard),
    profile: reader.flag("profile"),
  };
}
