import type * as QueryString from "node:querystring";
import type { RemoteCacheSettings, Settings } from "../../../model/settings/settings.ts";
import type { RemoteConfig } from "../../../storage/cache/remote-cache.ts";
import { BuildError } from "../../../support/errors.ts";
import { loadLibrary } from "../../../support/installation.ts";
import { evaluate } from "../../../support/lazy.ts";

/** In `http://ci:12/34@host`, a parser takes `ci:12` for the host and its port. */
const PASSWORD_CUT_SHORT = /^https?:\/\/[^/?#]*:[^/?#]*(?:[?#].*|\/.*[^/])@/is;
const LONGEST_TIMER = 2 ** 31 - 1;

/** One setting of the remote cache. A variable overrides a property, which overrides settings.ts. */
function readSetting(settings: Settings, name: keyof RemoteCacheSettings): string | undefined {
  const value =
    settings.build.host.inputs.env[`TSBUILD_CACHE_REMOTE_${name.toUpperCase()}`] ??
    settings.findProperty(`tsbuild.cache.remote.${name}`) ??
    evaluate<unknown>(settings.buildCache.remote?.[name]);
  return value === undefined || value === "" ? undefined : String(value);
}

export function hasRemoteCache(settings: Settings): boolean {
  try {
    return readSetting(settings, "url") !== undefined;
  } catch {
    return true; // A build that needs it reports the error.
  }
}

export function remoteCacheOf(settings: Settings): { config: RemoteConfig; credentials: string[] } | undefined {
  const { secrets } = settings.build.host;
  const read = (name: keyof RemoteCacheSettings): string | undefined => readSetting(settings, name);
  const wrong = (name: string, expected: string): BuildError =>
    new BuildError(`The remote cache's ${name} must be ${expected}.`, {
      remedy: `Correct buildCache.remote in settings.ts, or the property tsbuild.cache.remote.${name}.`,
    });

  const address = read("url");
  if (address === undefined) return undefined;
  // The address is never shown, since there is no telling which part of a malformed one is the password.
  if (!URL.canParse(address) || !/^https?:\/\//i.test(address) || PASSWORD_CUT_SHORT.test(address)) {
    const hint = address.includes("@") ? ", with any / ? # or @ in its password written as %2F %3F %23 or %40" : "";
    throw wrong("url", `an http or https address${hint}`);
  }
  const protocol = read("protocol") ?? "http";
  if (protocol !== "http" && protocol !== "turborepo") throw wrong("protocol", '"http" or "turborepo"');
  const push = read("push") ?? "false";
  if (push !== "true" && push !== "false") throw wrong("push", "true or false");
  const timeout = Math.min(Number(read("timeout") ?? 10_000), LONGEST_TIMER);
  if (!(timeout > 0)) throw wrong("timeout", "a positive number of milliseconds");

  const url = new URL(address);
  const username = read("username") ?? decode(url.username);
  const password = read("password") ?? decode(url.password);
  const token = read("token")?.trim() ?? "";
  if (/[^ -~]/.test(token)) throw wrong("token", "one line of ASCII");
  const ownKey = read("signatureKey");
  if (ownKey && protocol !== "turborepo")
    throw wrong("protocol", '"turborepo" when it has a signatureKey, because only that protocol carries signatures');
  const turboKey = settings.build.host.inputs.env.TURBO_REMOTE_CACHE_SIGNATURE_KEY ?? "";
  const signatureKey = protocol === "turborepo" ? (ownKey ?? turboKey) : "";
  url.username = "";
  url.password = "";
  const basic = username || password ? Buffer.from(`${username}:${password}`).toString("base64") : "";
  for (const secret of [password, token, basic, signatureKey]) secrets.conceal(secret);
  const authorization = token ? `Bearer ${token}` : basic ? `Basic ${basic}` : undefined;
  return {
    config: { url, protocol, push: push === "true", authorization, team: read("team"), signatureKey, timeout },
    credentials: [password, token, address, signatureKey],
  };
}

/** A `%` that starts no escape stands for itself. */
function decode(text: string): string {
  return loadLibrary<typeof QueryString>("node:querystring").unescape(text);
}
