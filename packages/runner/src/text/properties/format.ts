import type { Lazy } from "../../support/lazy.ts";

/** A property as a file gives it. */
export interface PropertyEntry {
  readonly name: string;
  /** A function is called when the value is first needed, and may throw then. */
  readonly value: Lazy<string>;
  readonly line: number;
  /** Set if it must not be interpolated, as a value in single quotes. */
  readonly literal?: boolean;
}

/** A file that is there, and has been decoded. */
export interface PropertyFile {
  /** Its absolute path. */
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
  readonly text: string;
  /** Warns of a line. The message should quote no value. */
  warn(line: number, message: string): void;
  /** Decodes other bytes, such as its decrypted ones, in any encoding that a properties file may have. */
  decode(bytes: Uint8Array): string;
  /** Reads a text by the rules of a properties file, and gives syntax warnings unless it is `quiet`. */
  parseProperties(text: string, options?: { quiet?: boolean }): { name: string; value: string; line: number }[];
  /** Reads a text as YAML or JSON. Nested keys and list positions are joined by dots, as in `db.hosts.0`. */
  parseNested(text: string): { name: string; value: string; line: number }[];
}

/** How a plugin reads a kind of file for its layers. */
export interface PropertyFormat {
  /** A file is parsed once for each id. */
  readonly id: string;
  /** Its values are secret, whatever their names. */
  readonly secret?: boolean;
  /** A file that a task produces counts as absent. */
  readonly skipsProducts?: boolean;
  /** The file may be a named pipe, which is read once in a build. */
  readonly readsPipes?: boolean;
  /** The later of two entries wins. Return a function if even the names should wait until they are needed. */
  parse(file: PropertyFile): Lazy<readonly PropertyEntry[]>;
}
