import { refuse } from "./escaper.ts";
import { inCompose } from "./quoting.ts";
import { lineComment, type QuotingRule } from "./table-escaper.ts";
import { YamlEscaper } from "./yaml.ts";

/** Compose replaces `$name` in its YAML, whatever the quotes. */
export class ComposeEscaper extends YamlEscaper {
  override escape(value: string, ahead: string): string {
    return super.escape(inCompose(value), ahead);
  }
}

/** `docker run --env-file` has no quotes and no escapes: a value is all that follows the `=` on its line. */
export const DOCKER_ENV: QuotingRule = {
  contains: () => [lineComment(/#/y), { open: /=/y, close: /\n/y, quote: onItsLine }],
  quote: () => ({ place: "outside the value of a NAME=value line", remedy: "Write the line as NAME=value." }),
};

function onItsLine(value: string): string {
  if (/[\0\r\n]/.test(value))
    refuse("Docker's env file cannot hold a line end or a NUL", "Remove it, or add |base64 to the token's name.");
  return value;
}
