import { testWith } from "../support/programs.js";
import { buildScript } from "../support/sandbox.js";
import { workspace } from "../workspace/support.js";
import { terminal } from "./support.js";

testWith("tmux", "bash", "zsh").each([
  ["bash", "bash --norc --noprofile"],
  ["zsh", "zsh -f"],
])("%s completes names with colons, paths, and options' values", async (name, shell) => {
  const option = 'tasks.register("deploy", (task) => task.option("stage", { choices: ["early", "late"] }));';
  const box = workspace({ app: { scripts: { "test:unit": "true" } } }, { files: { "build.ts": buildScript(option) } });
  const window = terminal(box, { shell });
  await window.run(`eval "$(SHELL=${name} tsbuild --completion)"`);
  for (const [typed, completed] of [
    ["test:u", "test:unit"],
    [":packages:app:t", ":packages:app:test:unit"],
    ["@shop/app:t", "@shop/app:test:unit"],
    ["--console=pl", "--console=plain"],
    ["--console v", "--console verbose"],
    ["-x test:", "-x test:unit"],
    ["-I buil", "-I build.ts"],
    ["deploy --stage=l", "deploy --stage=late"],
  ]) {
    window.type(`tsbuild ${typed}\t`);
    await window.shows(new RegExp(`tsbuild ${completed}$`, "m"));
    window.press("C-u");
  }
});
