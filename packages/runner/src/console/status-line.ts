import type { ServiceState } from "../events/events.ts";
import { withoutCodes } from "../support/escape-codes.ts";
import type { Palette } from "./terminal.ts";

export interface Status {
  services: ReadonlyMap<string, ServiceState>;
  chosen: string | undefined;
  showsKeys: boolean;
  hasKeyboard: boolean;
  /** The last build failed, which a chosen service's output would hide. */
  hidesFailure: boolean;
}

const KEYS = [
  ["1-9, Tab", "choose a service, and see only its output"],
  ["a, Esc", "see all output"],
  ["i, Enter", "type into the chosen service, until Ctrl-]"],
  ["r", "restart the chosen service, or all"],
  ["q", "quit"],
  ["?", "show or hide these keys"],
] as const;

const GAP = "   ";

/** Each service's state, in as many lines as the window's width needs and a third of its height allows. */
export function statusLines(status: Status, [columns, rows]: readonly [number, number], palette: Palette): string[] {
  const { bold, dim, red, green, yellow } = palette;
  const colours = { starting: yellow, ready: green, exited: red, stopped: dim };
  const items = Array.from(status.services, ([task, state], index) => {
    const name = task === status.chosen ? bold(`[${task}]`) : task;
    return `${dim(String(index + 1))} ${name} ${colours[state](state)}`;
  });
  if (status.hidesFailure) items.push(red("the build failed"));
  if (status.hasKeyboard) items.push(dim("? keys"));

  const lines: string[] = [];
  for (const item of items) {
    const joined = `${lines.at(-1)}${GAP}${item}`;
    if (lines.length > 0 && withoutCodes(joined).length <= columns) lines.splice(-1, 1, joined);
    else lines.push(item);
  }
  const room = Math.max(2, Math.floor(rows / 3));
  if (lines.length > room) lines.splice(room - 1, Infinity, dim("and more"));
  const keys = status.showsKeys ? KEYS.map(([key, meaning]) => `${bold(key.padEnd(10))}${meaning}`) : [];
  return [...keys, ...lines].slice(-Math.max(1, rows - 2));
}
