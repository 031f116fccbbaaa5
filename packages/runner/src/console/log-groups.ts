import { asPlainText } from "../support/escape-codes.ts";
import type { Environment } from "../system/processes/command.ts";

/** The lines with which a CI service folds a part of its log. */
export interface LogGroups {
  open(title: string): string;
  close(): string;
  /** Defuses a task's own markers, which could end its group early or fold a failure. Annotations stay as they are. */
  withoutMarkers(text: string): string;
}

export function logGroupsFor(env: Environment): LogGroups | undefined {
  if (env.GITHUB_ACTIONS === "true") return GITHUB;
  return env.GITLAB_CI === "true" ? gitLabSections() : undefined;
}

const oneLine = (title: string): string => asPlainText(title.replace(/[\r\n]/g, " ")).replace(/\p{Cc}/gu, " ");

const GITHUB: LogGroups = {
  // GitHub decodes `%0A` in a title.
  open: (title) => `::group::${oneLine(title).replaceAll("%", "%25")}\n`,
  close: () => "::endgroup::\n",
  withoutMarkers: (text) => text.replace(/^[ \t]*::(?:end)?group::|##\[(?:end)?group\]/gim, "-- "),
};

function gitLabSections(): LogGroups {
  let count = 0;
  const marker = (edge: string, options = ""): string =>
    `\x1B[0Ksection_${edge}:${Math.floor(Date.now() / 1000)}:tsbuild_${process.pid}_${count}${options}\r\x1B[0K`;
  return {
    open(title) {
      count++;
      return `${marker("start", "[collapsed=true]")}${oneLine(title)}\n`;
    },
    close: () => `${marker("end")}\n`,
    withoutMarkers: (text) => text.replace(/section_(?:start|end):\d+:\S+\r/g, "-- "),
  };
}
