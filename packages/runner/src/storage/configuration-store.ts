import fs from "node:fs";
import path from "node:path";
import { checkedBody, hashOf } from "../support/hash.ts";
import { listOptionalDirectory, readOptionalFile, statOptional } from "../system/files/reading.ts";
import { writeAtomically } from "../system/files/writing.ts";
import type { StateDir } from "./state-dir.ts";

const MOST_ENTRIES = 24;

/** Files of derived data, such as the plan of each command line: a checksum, then JSON. Whatever goes wrong with one, the build does without it. */
export class ConfigurationStore<Entry> {
  readonly #state: StateDir;
  readonly #file: string;

  constructor(state: StateDir, key: string) {
    this.#state = state;
    this.#file = path.join(state.configurations, key);
  }

  load(): Entry | undefined {
    try {
      const bytes = readOptionalFile(this.#file);
      const body = bytes && checkedBody(bytes);
      return body && JSON.parse(body.toString());
    } catch {
      return undefined;
    }
  }

  save(json: string): void {
    try {
      this.#state.write(this.#file, () =>
        writeAtomically(this.#file, [Buffer.from(`${hashOf(json)}\n${json}`)], { shared: true, mode: 0o600 }),
      );
      const files = listOptionalDirectory(path.dirname(this.#file)).map((name) =>
        path.join(path.dirname(this.#file), name),
      );
      if (files.length <= MOST_ENTRIES) return;
      const savedAt = (file: string): number => statOptional(file)?.mtimeMs ?? 0;
      for (const file of files.sort((a, b) => savedAt(b) - savedAt(a)).slice(MOST_ENTRIES))
        fs.rmSync(file, { force: true });
    } catch {
      // The checkout may be read-only.
    }
  }
}
