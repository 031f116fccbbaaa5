import { BuildError } from "../../support/errors.ts";
import { indent } from "../../support/text.ts";
import { readOptionalJson } from "../../system/files/reading.ts";
import { git } from "../../system/git.ts";
import { whyGitRefuses } from "../../system/git-refusal.ts";

const DEFAULT_REFS = ["origin/HEAD", "origin/main", "main", "origin/master", "master"];
const SHALLOW_REMEDY =
  "This is a shallow clone. Clone with fetch-depth: 0, or run: git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*'";

/** The commit to compare with or, only in CI, why there is none. */
export type Base = { commit: string; description: string } | { problem: string; remedy: string };

interface Wanted {
  /** The first that exists is taken. */
  refs: string[];
  /** Who named it, if the user did not. */
  source?: string;
  /** It is compared as it is. After a forced push, a merge base would hide what the push undid. */
  isExact?: boolean;
}

/** An empty `given` means the base that CI names, or else the main branch. */
export function findBase(top: string, given: string, env: NodeJS.ProcessEnv): Base {
  const wanted = given ? { refs: [given, `origin/${given}`] } : (baseFromCi(env) ?? { refs: DEFAULT_REFS });
  const base = resolve(top, wanted);
  const isCi = [env.CI, env.GITHUB_ACTIONS, env.GITLAB_CI, env.TF_BUILD].some((each) =>
    /^(?!false$|0$)./i.test(each ?? ""),
  );
  if ("problem" in base && !isCi) throw new BuildError(`--affected: ${base.problem}.`, { remedy: base.remedy });
  if ("problem" in base || !isCi || base.commit !== commitOf(top, "HEAD")) return base;
  return {
    problem: `the base, ${base.description}, is HEAD itself`,
    remedy: "Name an earlier commit with --affected=<ref>.",
  };
}

function baseFromCi(env: NodeJS.ProcessEnv): Wanted | undefined {
  const commit = (ref: string | undefined, source: string): Wanted | undefined =>
    ref ? { refs: [ref], source, isExact: true } : undefined;
  if (env.GITHUB_BASE_REF)
    return { refs: [`origin/${env.GITHUB_BASE_REF}`, env.GITHUB_BASE_REF], source: "GITHUB_BASE_REF" };
  if (env.GITHUB_EVENT_PATH) {
    const event = readOptionalJson<{ before?: string; merge_group?: { base_sha?: string } }>(env.GITHUB_EVENT_PATH);
    return commit(event?.merge_group?.base_sha ?? event?.before, "GitHub's event");
  }
  const name = env.CI_MERGE_REQUEST_DIFF_BASE_SHA ? "CI_MERGE_REQUEST_DIFF_BASE_SHA" : "CI_COMMIT_BEFORE_SHA";
  return commit(env[name], name);
}

function resolve(top: string, { refs, source, isExact }: Wanted): Base {
  const failure = (problem: string, remedy: string): Base => ({
    problem,
    remedy: git(top, "rev-parse", "--is-shallow-repository")?.trim() === "true" ? SHALLOW_REMEDY : remedy,
  });
  const from = source ? ` from ${source}` : "";
  const remedy = "Name a branch, tag or commit with --affected=<ref>, and fetch it first if it is remote.";
  if (isExact && /^0+$/.test(refs[0] ?? "")) return { problem: `${source} names no earlier commit`, remedy };
  const ref = refs.find((each) => commitOf(top, each));
  if (ref === undefined) {
    const problem =
      refs === DEFAULT_REFS
        ? `there is none of ${refs.join(", ")} to compare with`
        : `git does not know the ref '${refs[0]}'${from}`;
    return failure(problem, remedy);
  }
  const args = ["merge-base", "--end-of-options", ref, "HEAD"];
  const commit = isExact ? commitOf(top, ref) : git(top, ...args)?.trim();
  if (commit)
    return { commit, description: `${commit.slice(0, 10)}${isExact ? "" : ` (the merge base with ${ref})`}${from}` };
  const reason = whyGitRefuses(top, ...args);
  if (reason) throw refusal(top, reason);
  return failure(`HEAD and '${ref}' have no commit in common here`, "Name a ref that shares history with HEAD.");
}

export function commitOf(top: string, ref: string): string | undefined {
  return git(top, "rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`)?.trim();
}

export function refusal(dir: string, reason: string): BuildError {
  return new BuildError(`--affected needs git, which failed in ${dir}:\n${indent(reason)}`, {
    remedy: "Put that right, so that 'git status' works there.",
  });
}
