import type { TaskRecord } from "../../../storage/history/record.ts";
import { displayPath } from "../../../support/paths.ts";
import { abridge } from "../../../support/text.ts";
import type { Git } from "../../../system/git-facts.ts";
import type { TaskCache } from "../caching/task-cache.ts";
import { isInUsualOutput } from "../observation/by-package.ts";
import type { Collected } from "./collect.ts";
import type { Examined } from "./fingerprint.ts";
import type { Work } from "./run.ts";

/** Puts the result of a successful run into the cache, if it is the whole of what a clean run would leave. Else says why not. */
export function storeStep({
  rootDir,
  git,
}: {
  rootDir: string;
  git: Git;
}): (task: Examined, cache: TaskCache, work: Work, collected: Collected, record: TaskRecord) => string | undefined {
  return ({ state, observing }, cache, work, { strangers }, record) => {
    const { logger } = state.project;
    const rewritten = state.expectedProducts ? [] : record.rewritten;
    const ignored = git.ignored(rewritten);
    const sources = new Set(
      rewritten.filter(
        (file) => !ignored.has(file) || (observing === "package" && !isInUsualOutput(state.project, file)),
      ),
    );
    const obstacle =
      strangers.length > 0
        ? `its outputs hold files that no task accounts for: ${abridge(strangers.map((file) => displayPath(rootDir, file)))}`
        : cache.store(record, sources, work);
    if (obstacle) logger.info("Not stored in the build cache, because %s.", obstacle);
    else if (record.holdsSecret && cache.pushes && state.cacheable)
      logger.info("Not pushed to the remote cache, because it may hold a secret.");
    return obstacle;
  };
}
