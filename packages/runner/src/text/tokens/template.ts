import { isUtf8 } from "node:buffer";
import { BuildError, errorCode } from "../../support/errors.ts";
import { CHUNK_SIZE, readChunks, readStart } from "../../system/files/reading.ts";
import {
  canEncode,
  createDecoder,
  detectEncoding,
  type EncodingName,
  encode,
  looksBinary,
  withDeclaredEncoding,
} from "../encoding.ts";
import type { TextTransform } from "./token-scanner.ts";

// Pieces this small die young, which keeps the heap flat however large the template is.
const PIECE = 1 << 16;

/** The bytes of a file after its text has passed through the transforms, in its own encoding and with its own mark. */
export function* filterFile(
  file: string,
  size: number,
  displayName: () => string,
  transformsFor: (encoding: EncodingName) => TextTransform[],
): Generator<Buffer> {
  const head = readStart(file, Math.min(size, CHUNK_SIZE));
  const isWhole = size <= CHUNK_SIZE;
  const detected = detectEncoding(head, () => (isWhole ? isUtf8(head) : isUtf8File(file, size)));
  if (looksBinary(head, size, detected)) {
    yield* isWhole ? [head] : readChunks(file, size);
    return;
  }

  const { name, markLength } = withDeclaredEncoding(head, detected);
  const transforms = transformsFor(name);
  const decode = createDecoder(name);
  const pass = (text: string, isLast: boolean): Buffer => {
    try {
      const filtered = transforms.reduce((piece, transform) => transform.push(piece, isLast), text);
      return encode(filtered, name);
    } catch (error) {
      if (!isStringTooLong(error)) throw error;
      throw new BuildError(`Filtering ${displayName()} gives more text than a JavaScript string can hold.`, {
        remedy: "Split the file, use smaller values, or leave it out of the filter with filesMatching().",
      });
    }
  };

  if (markLength > 0) yield head.subarray(0, markLength);
  if (isWhole) {
    yield pass(decode(head.subarray(markLength)), true);
    return;
  }
  for (const chunk of readChunks(file, size - markLength, markLength)) {
    for (let at = 0; at < chunk.length; at += PIECE) yield pass(decode(chunk.subarray(at, at + PIECE)), false);
  }
  yield pass("", true);
}

function isStringTooLong(error: unknown): boolean {
  return (
    errorCode(error) === "ERR_STRING_TOO_LONG" ||
    (error instanceof RangeError && error.message === "Invalid string length")
  );
}

function isUtf8File(file: string, size: number): boolean {
  let carried: Buffer = Buffer.alloc(0);
  for (const chunk of readChunks(file, size)) {
    // A character may straddle two chunks, so each is checked up to the start of its last one.
    let first = 0;
    while (first < 3 && isContinuation(chunk[first])) first++;
    let last = Math.max(first, chunk.length - 1);
    while (last > first && chunk.length - last < 4 && isContinuation(chunk[last])) last--;
    if (!isUtf8(Buffer.concat([carried, chunk.subarray(0, first)])) || !isUtf8(chunk.subarray(first, last)))
      return false;
    carried = Buffer.from(chunk.subarray(last));
  }
  return isUtf8(carried);
}

function isContinuation(byte: number | undefined): boolean {
  return byte !== undefined && (byte & 0xc0) === 0x80;
}

/** Adapts a script's filter function, which needs the whole text. */
export function wholeTextTransform(
  filter: (text: string) => unknown,
  encoding: EncodingName,
  name: string,
): TextTransform {
  let whole = "";
  return {
    push(text, isLast) {
      whole += text;
      if (!isLast) return "";
      const result = filter(whole);
      if (typeof result !== "string") {
        throw new BuildError(`A filter returned no text for ${name}.`, {
          remedy: "Return the new text from it, synchronously.",
        });
      }
      if (result !== whole && !canEncode(result, encoding)) {
        throw new BuildError(`A filter returned text for ${name} that its encoding, ${encoding}, cannot hold.`, {
          remedy: "Save the template as UTF-8.",
        });
      }
      return result;
    },
  };
}
