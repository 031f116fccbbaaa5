import crypto from "node:crypto";
import fs from "node:fs";
import { DamagedEntry } from "./entry.ts";

export const TAG_HEADER = "x-artifact-tag";

/** Signs and checks artifacts as Turborepo does. A tag also covers the cache key, so a server cannot swap two entries. */
export class Signer {
  readonly #secret: string;
  readonly #teamId: string;

  constructor(secret: string, teamId: string) {
    this.#secret = secret;
    this.#teamId = teamId;
  }

  /** `file` holds the bytes as they travel. */
  async tagOf(key: string, file: string): Promise<string> {
    const hmac = crypto.createHmac("sha256", this.#secret);
    for (const text of ["artifact-signature:v2", key, this.#teamId])
      hmac.update(encodeLength(Buffer.byteLength(text))).update(text);
    hmac.update(encodeLength(fs.statSync(file).size));
    for await (const chunk of fs.createReadStream(file)) hmac.update(chunk);
    return hmac.digest("base64");
  }

  async verify(key: string, file: string, tag: string | undefined): Promise<void> {
    if (!tag) throw new DamagedEntry("it has no signature. Give the server and every machine that pushes the key");
    const expected = Buffer.from(await this.tagOf(key, file));
    const given = Buffer.from(tag);
    if (given.length !== expected.length || !crypto.timingSafeEqual(given, expected))
      throw new DamagedEntry("its signature is wrong. It was altered, or signed with another key");
  }
}

function encodeLength(length: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(length));
  return bytes;
}
