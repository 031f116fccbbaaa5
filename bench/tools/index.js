import { gradle } from "./gradle.js";
import { make } from "./make.js";
import { nx } from "./nx.js";
import { tsbuild } from "./tsbuild.js";
import { turbo } from "./turbo.js";
import { wireit } from "./wireit.js";

/**
 * A tool has the `files` that describe the work to it, the `command` that builds everything, the paths of its `state`,
 * and `commandsRun`, which reads from its output how many tasks it really executed.
 */
export const TOOLS = [tsbuild, turbo, nx, wireit, gradle, make];
