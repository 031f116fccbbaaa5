import type Semver from "semver/functions/satisfies.js";
import { loadLibrary } from "../../../support/installation.ts";

/** A dependency as a manifest asks for it, with any alias taken apart: `ui: "npm:@shop/ui@^1"` asks for `@shop/ui`. */
export interface Request {
  name: string;
  /** Such as `workspace` or `npm`. */
  protocol: string | undefined;
  range: string;
  isAlias: boolean;
}

export function parseRequest(name: string, spec: string): Request {
  if (!spec.includes(":")) return { name, protocol: undefined, range: spec, isAlias: false };
  const [, protocol, rest = spec] = /^([a-z+]+):(.*)$/s.exec(spec) ?? [];
  const isNamed = protocol === "npm" || protocol === "workspace";
  const [, alias, range = "*"] = (isNamed && /^(@[^/@]+\/[^@]+|[^@./][^@]*(?=@))(?:@(.*))?$/.exec(rest)) || [];
  if (alias !== undefined) return { name: alias, protocol, range, isAlias: true };
  const isBareAlias = protocol === "npm" && /^(?![vx]\b|v\d)[a-z]/.test(rest);
  return { name: isBareAlias ? rest : name, protocol, range: isBareAlias ? "*" : rest, isAlias: isBareAlias };
}

/** The folder that a range such as `file:../lib` names. */
export function folderOf({ protocol, range, isAlias }: Request): string | undefined {
  if (protocol === "file" || protocol === "link" || protocol === "portal") return range;
  return (protocol === undefined || protocol === "workspace") && !isAlias && /^\.{0,2}\/|^\.\.?$/.test(range)
    ? range
    : undefined;
}

export function isAnyVersion(range: string): boolean {
  return range === "*" || range === "";
}

export function satisfies(version: unknown, range: string): boolean {
  if (typeof version !== "string") return false;
  // Most ranges name the very version, which spares loading the library.
  if (/^\d+\.\d+\.\d+$/.test(version) && (isAnyVersion(range) || range.replace(/^[~^=]/, "") === version)) return true;
  return loadLibrary<typeof Semver>("semver/functions/satisfies.js")(version, range, { loose: true });
}
