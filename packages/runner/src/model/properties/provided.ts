import { BuildError, type CallSite, ContextError, messageOf, raisedAt } from "../../support/errors.ts";
import type { PropertyValue } from "../../text/properties/layer.ts";
import { onDemand } from "../../text/properties/on-demand.ts";
import type { PropertySources } from "../../text/properties/property-sources.ts";
import { assertNotPromise, currentScope, expectString, untracked } from "../scope.ts";
import { recordRead } from "./reads.ts";

/** A call of `provideProperty`. */
export interface Provider {
  name: string;
  provide: () => string;
  site: CallSite;
}

/** A secret value whose function is called when the value is first read. */
export function providedValue(
  { name, provide, site }: Provider,
  owner: string,
  sources: PropertySources,
): PropertyValue {
  let isRunning = false;
  const compute = onDemand(() => {
    if (isRunning) throw new BuildError(`The function reads '${name}' itself.`);
    isRunning = true;
    sources.uncacheableReason = `a function provided the property '${name}'`;
    try {
      // What the function reads is no input of the task that happens to ask first. Its result is.
      const value = expectString("The function's result", assertNotPromise("The function", untracked(provide)));
      sources.notice(name, value, true);
      return value;
    } catch (error) {
      const remedy = `Correct the function, or pass -P${name}=<value>.`;
      const cause = raisedAt(site, new BuildError(messageOf(error), { remedy }));
      throw new ContextError(`Could not get the property '${name}' from its function.`, cause);
    }
  });
  return {
    name,
    origin: `provideProperty() in ${owner}`,
    secret: true,
    provided: true,
    get value() {
      // Only a script's first read of a name is recorded, and that may have come before `provideProperty`.
      return currentScope().configuring ? recordRead({ kind: "provided property", owner, name }, compute()) : compute();
    },
  };
}
