import { isUtf8 } from "node:buffer";
import { StringDecoder } from "node:string_decoder";

export type EncodingName = "UTF-8" | "UTF-16LE" | "UTF-16BE" | "Windows-1252" | "ISO-8859-1" | "US-ASCII";

export interface TextEncoding {
  name: EncodingName;
  /** The length of the byte-order mark, or 0. */
  markLength: number;
}

// Bytes 0x80 to 0x9F. The five that Windows leaves undefined map to themselves, so any bytes survive a round trip.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

const UNENCODABLE: Record<EncodingName, RegExp> = {
  "UTF-8": /[\uD800-\uDFFF]/u,
  "UTF-16LE": /(?!)/,
  "UTF-16BE": /(?!)/,
  "Windows-1252": new RegExp(`[^\\0-\\x7F\\xA0-\\xFF${WINDOWS_1252}]`, "u"),
  "ISO-8859-1": /[\u{100}-\u{10FFFF}]/u,
  "US-ASCII": /[\u{80}-\u{10FFFF}]/u,
};

const SAMPLE_LENGTH = 8192;

/**
 * Works out how a file was saved. `head` is its start, and `isValidUtf8` speaks for the whole of it.
 * UTF-16 without a mark shows in the zero bytes of its ASCII characters.
 */
export function detectEncoding(head: Buffer, isValidUtf8: () => boolean = () => isUtf8(head)): TextEncoding {
  if (head[0] === 0xff && head[1] === 0xfe) return { name: "UTF-16LE", markLength: 2 };
  if (head[0] === 0xfe && head[1] === 0xff) return { name: "UTF-16BE", markLength: 2 };
  const sample = head.subarray(0, SAMPLE_LENGTH);
  if (sample.includes(0)) {
    let even = 0;
    let odd = 0;
    for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) at % 2 === 0 ? even++ : odd++;
    if (Math.max(even, odd) > Math.max(sample.length / 8, 8 * Math.min(even, odd))) {
      return { name: odd > even ? "UTF-16LE" : "UTF-16BE", markLength: 0 };
    }
  }
  const markLength = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? 3 : 0;
  return { name: isValidUtf8() ? "UTF-8" : "Windows-1252", markLength };
}

/** An XML file of plain ASCII may still declare a narrower encoding, which inserted values must then obey. */
export function withDeclaredEncoding(head: Buffer, detected: TextEncoding): TextEncoding {
  if (head[0] !== 0x3c || head[1] !== 0x3f) return detected;
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/
    .exec(head.toString("latin1", 0, 200))?.[1]
    ?.toLowerCase();
  const name = (["Windows-1252", "ISO-8859-1", "US-ASCII"] as const).find((each) => each.toLowerCase() === declared);
  return name ? { name, markLength: 0 } : detected;
}

export function looksBinary(head: Buffer, size: number, { name }: TextEncoding): boolean {
  const isUtf16 = name.startsWith("UTF-16");
  if (isUtf16 ? size % 2 === 1 : head.includes(0) || head.toString("latin1", 0, 5) === "%PDF-") return true;
  if (name === "UTF-8") return false;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: control characters are what it looks for
  return /[\0-\x08\x0E-\x19\x1C-\x1F]/.test(createDecoder(name)(head.subarray(0, SAMPLE_LENGTH)));
}

/** Returns a decoder of consecutive chunks. In UTF-16, each must be of even length. */
export function createDecoder(name: EncodingName): (chunk: Buffer) => string {
  switch (name) {
    case "UTF-8": {
      const decoder = new StringDecoder("utf8");
      return (chunk) => decoder.write(chunk);
    }
    case "UTF-16LE":
      return (chunk) => chunk.toString("utf16le");
    case "UTF-16BE":
      return (chunk) => Buffer.from(chunk).swap16().toString("utf16le");
    case "Windows-1252":
      return (chunk) =>
        chunk.toString("latin1").replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
    default:
      return (chunk) => chunk.toString("latin1");
  }
}

export function encode(text: string, name: EncodingName): Buffer {
  switch (name) {
    case "UTF-8":
      return Buffer.from(text);
    case "UTF-16LE":
      return Buffer.from(text, "utf16le");
    case "UTF-16BE":
      return Buffer.from(text, "utf16le").swap16();
    default:
      return Buffer.from(
        text.replace(/[\u0100-\uFFFF]/g, (character) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(character))),
        "latin1",
      );
  }
}

export function canEncode(text: string, name: EncodingName): boolean {
  return !UNENCODABLE[name].test(text);
}
