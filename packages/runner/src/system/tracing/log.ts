import fs from "node:fs";

/** One record of the tracer's log. tracer/tracer.h lists the events and their details. */
export interface LogRecord {
  event: string;
  detail: string;
  text: string;
}

const HEADER = "V-1\0";

/** The records of a log, or a clause that says why it cannot be trusted. */
export function readLog(file: string): Iterable<LogRecord> | string {
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(file);
  } catch {
    return "its trace is missing";
  }
  const trailerStart = bytes.lastIndexOf(0, -2) + 1;
  const trailer = bytes.toString("latin1", trailerStart, trailerStart + 16);
  if (!trailer.startsWith("Z-") || !trailer.endsWith("\0")) return "its trace was cut off";
  const body = bytes.subarray(0, trailerStart);
  const isIntact = body.toString("latin1", 0, HEADER.length) === HEADER && trailer === `Z-${fnv1a(body)}\0`;
  return isIntact ? records(body.subarray(HEADER.length)) : "its trace is damaged";
}

function* records(body: Buffer): Iterable<LogRecord> {
  for (let start = 0, end = body.indexOf(0); end >= 0; start = end + 1, end = body.indexOf(0, start)) {
    const text = body.toString("utf8", start + 2, end);
    if (text.includes("\ufffd") && !Buffer.from(text).equals(body.subarray(start + 2, end)))
      yield { event: "G", detail: "-", text: `it used ${text}, whose name is not UTF-8` };
    else
      yield { event: String.fromCharCode(body[start] ?? 0), detail: String.fromCharCode(body[start + 1] ?? 0), text };
  }
}

function fnv1a(bytes: Buffer): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < bytes.length; index++) hash = Math.imul(hash ^ (bytes[index] as number), 0x01000193);
  return hash >>> 0;
}
