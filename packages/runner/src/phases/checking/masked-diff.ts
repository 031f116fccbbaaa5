import type * as Diff from "diff";
import { loadLibrary } from "../../support/installation.ts";
import { escapedForms, inBase64 } from "../../text/escaping/quoting.ts";
import { MASK, SHORTEST_IN_TEXT } from "../../text/secrets/masker.ts";
import type { Secrets } from "../../text/secrets/secrets.ts";

/** What is known about secrets in the files of one task. */
export interface SecretUse {
  secrets: Secrets;
  /** The secret values that the task has just read. */
  values: readonly string[];
  /**
   * Where the old text may hold a secret that is no longer known, such as a password before its rotation. If the
   * templates are unchanged, that can only be on a line that has a secret in the new text too.
   */
  oldSecrets: "none" | "on the same lines" | "anywhere";
}

const MOST_CHANGED_LINES = 2000;
/** The start of a line such as `name=`, `"name": ` or `- name: `. */
const KEY = /^\s*(?:-\s+|export\s+)?["']?([\w.-]+)["']?\s*[:=]\s*/;

/** The hunks of a unified diff, with no unchanged lines and no secret. It is undefined if very many lines differ. */
export function maskedDiff(before: string, after: string, use: SecretUse): string[] | undefined {
  const options = { context: 0, maxEditLength: MOST_CHANGED_LINES };
  const patch = loadLibrary<typeof Diff>("diff").structuredPatch("", "", before, after, "", "", options);
  const mask = lineMasker(use);
  return patch?.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => {
    const side = (sign: string): string[] => lines.filter((line) => line[0] === sign).map((line) => line.slice(1));
    const [removed, added] = [side("-"), side("+")];
    const shown = added.map(mask);
    const keys = new Set(shown.map((line) => KEY.exec(line)?.[0]));
    const maskOld = (line: string, index: number): string => {
      const key = KEY.exec(line)?.[0];
      const counterpart = removed.length === added.length ? shown[index] : undefined;
      const hadNoSecret = key !== undefined && counterpart?.startsWith(key) && !counterpart.includes(MASK);
      if (use.oldSecrets === "none" || (use.oldSecrets === "on the same lines" && hadNoSecret)) return mask(line);
      return (keys.has(key) ? (key ?? "") : "") + MASK;
    };
    return [
      `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
      ...removed.map((line, index) => `-${maskOld(line, index)}`),
      ...shown.map((line) => `+${line}`),
    ];
  });
}

/** Unlike the masking of free text, this also hides short secrets, and the value of any secret name. */
function lineMasker({ secrets, values }: SecretUse): (line: string) => string {
  const short = values
    .flatMap((value) => value.split(/[\r\n]+/))
    .filter((piece) => piece !== "" && piece.length < SHORTEST_IN_TEXT)
    .flatMap((piece) => [inBase64(piece), ...escapedForms(piece), piece]);
  return (line) => {
    const masked = short.reduce((text, piece) => text.replaceAll(piece, MASK), secrets.maskText(line));
    const [key = "", name = ""] = KEY.exec(masked) ?? [];
    return key + secrets.maskValue(name, masked.slice(key.length));
  };
}
