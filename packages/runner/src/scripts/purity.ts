/** Modules of Node whose results follow from their arguments. */
const PURE_MODULE =
  /^(?:assert|async_hooks|buffer|console|constants|events|path|punycode|querystring|stream|string_decoder|url|util|zlib)(?:[/.]|$)/;

/** But these read the command line, the variables or the terminal, and so their module has to be watched. */
const IMPURE_MEMBER = /^util(?:$|\.(?:parseArgs|debug|debuglog|styleText|log|getCallSites?)$)/;

/** The same, or fixed for an installation of Node, in the other modules. */
const PURE_MEMBER =
  /^(?:crypto\.(?:createHash|createHmac|hash)|module\.(?:builtinModules|isBuiltin)|os\.(?:EOL|arch|devNull|platform)|process\.(?:arch|nextTick|platform|versions?)|\w+\.constants)$/;

/** Globals that lead outside. `eval` and `Function` do so by running code that was not looked at. */
export const IMPURE_GLOBALS: readonly string[] = [
  ...["process", "globalThis", "global", "eval", "Function"],
  ...["Date", "Temporal", "performance", "setTimeout", "setInterval", "setImmediate", "AbortSignal"],
  ...["crypto", "fetch", "WebSocket", "EventSource", "BroadcastChannel", "navigator", "localStorage", "Intl"],
];

/** What decides the result of `localeCompare` and `toLocaleString`. */
export const LOCALE_VARIABLES: readonly string[] = ["LC_ALL", "LC_MESSAGES", "LANG", "TZ"];

/** Which of the watched globals some code mentions: `few` stands for `Math` and the locale, which cost nothing. */
export type WatchedGlobals = "none" | "few" | "many";

export function watchedGlobalsIn(code: string): WatchedGlobals {
  if (new RegExp(`\\b(?:${IMPURE_GLOBALS.join("|")})\\b`).test(code)) return "many";
  return /\bMath\b/.test(code) || usesLocale(code) ? "few" : "none";
}

export function usesLocale(code: string): boolean {
  return /\.(?:localeCompare|toLocale\w+)\b/.test(code);
}

/** `name` is such as `path` or `os.EOL`. */
export function isPure(name: string): boolean {
  return (PURE_MODULE.test(name) && !IMPURE_MEMBER.test(name)) || PURE_MEMBER.test(name);
}
