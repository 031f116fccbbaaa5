import type { Failure } from "../events/events.ts";
import { indent } from "../support/text.ts";
import type { Palette } from "./terminal.ts";

const MOST_FRAMES = 6;

/** What was going on, what went wrong, where, and what to do. */
export function formatFailure(
  { context, message, remedy, frames, excerpt, fullStack }: Failure,
  showsStack: boolean,
  { red, bold, dim }: Palette,
): string {
  const [headline = "", ...rest] = [...context, message].join("\n").split("\n");
  const [place, ...callers] = frames.slice(0, MOST_FRAMES).map(({ file, line, column }) => `${file}:${line}:${column}`);
  const where =
    place &&
    [`at ${bold(place)}`, excerpt, ...callers.map((caller) => dim(`called from ${caller}`))].filter(Boolean).join("\n");
  const what = [
    `${red("Error:")} ${bold(headline)}`,
    ...rest.map((line) => (context.length > 0 ? indent(line) : line)),
  ].join("\n");
  const sections = [where, remedy, showsStack ? fullStack : undefined].flatMap((section) =>
    section ? [indent(section)] : [],
  );
  return [what, ...sections].join("\n\n");
}
