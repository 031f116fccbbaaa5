import type { RemoteCacheSettings, Settings } from "../../../model/settings/settings.ts";
import type { RemoteConfig } from "../../../storage/cache/remote-cache.ts";
import { BuildError } from "../../../support/errors.ts";
import { evaluate } from "../../../support/lazy.ts";

/** The remote cache of a build, from its settings, its properties and the environment, of which the last wins. */
export function remoteCacheOf(settings: Settings): { config: RemoteConfig; credentials: string[] } | undefined {
  const { inputs, secrets } = settings.build.host;
  const read = (name: keyof RemoteCacheSettings): string | undefined => {
    const value =
      inputs.env[`TSBUILD_CACHE_REMOTE_${name.toUpperCase()}`] ??
      settings.findProperty(`tsbuild.cache.remote.${name}`) ??
      evaluate<unknown>(settings.buildCache.remote?.[name]);
    return value === undefined || value === "" ? undefined : String(value);
  };
  const wrong = (name: string, expected: string): BuildError =>
    new BuildError(`The remote cache's ${name} must be ${expected}.`, {
      remedy: `Correct buildCache.remote in settings.ts, or the property tsbuild.cache.remote.${name}.`,
    });

  const address = read("url");
  if (address === undefined) return undefined;
  if (!URL.canParse(address) || !/^https?:\/\//i.test(address)) throw wrong("url", "an http or https address");
  const protocol = read("protocol") ?? "http";
  if (protocol !== "http" && protocol !== "turborepo") throw wrong("protocol", '"http" or "turborepo"');
  const push = read("push") ?? "false";
  if (push !== "true" && push !== "false") throw wrong("push", "true or false");
  const timeout = Number(read("timeout") ?? 10_000);
  if (!(timeout > 0)) throw wrong("timeout", "a positive number of milliseconds");

  const url = new URL(address);
  const username = read("username") ?? decodeURIComponent(url.username);
  const password = read("password") ?? decodeURIComponent(url.password);
  const token = read("token") ?? "";
  url.username = "";
  url.password = "";
  const basic = username || password ? Buffer.from(`${username}:${password}`).toString("base64") : "";
  for (const secret of [password, token, basic]) secrets.conceal(secret);
  const authorization = token ? `Bearer ${token}` : basic ? `Basic ${basic}` : undefined;
  return {
    config: { url, protocol, push: push === "true", authorization, team: read("team"), timeout },
    credentials: [password, token, address],
  };
}
