import { inScope } from "../../model/scope.ts";
import type { TaskState } from "../../model/task/state.ts";
import { hashOf } from "../../support/hash.ts";
import { evaluate } from "../../support/lazy.ts";
import { serialize } from "../execution/fingerprint/serialize.ts";
import { knownInputsOf, knownOutputsOf } from "../planning/footprint.ts";

/**
 * Covers all that a plain command task would do. It shows whether configuring its project alone gives the same task as
 * configuring them all, which is not so if scripts share a variable. Other tasks have none.
 */
export function definitionOf(state: TaskState): string | undefined {
  const { terminal, timeout, passEnv, inputEnv, cacheable, observed, enabled, keepsOutputs } = state;
  const isPlain = state.runsCommands && !state.runsScriptCode && state.conditions.length === 0;
  if (!enabled || !(isPlain || (state.hasLazyValues && state.conditions.length === 0))) return undefined;
  state.runtime = { forwardedArgs: [], outputsOf: () => [], listSources: () => [] };
  try {
    const values = inScope(state.scope, () =>
      [...state.settings.values(), ...state.inputProperties.values()].map(evaluate),
    );
    const files = [knownInputsOf(state), knownOutputsOf(state)];
    if (!isPlain) return undefined;
    return hashOf(
      serialize(
        [values, files, terminal, timeout, passEnv, inputEnv, cacheable, observed, keepsOutputs],
        "its definition",
      ),
    );
  } catch {
    return undefined;
  } finally {
    state.runtime = undefined;
  }
}
