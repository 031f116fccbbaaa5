import fs from "node:fs";
import { defineBuild, definePlugin, Task } from "@tsbuild/runner";

const greetingPlugin = definePlugin({
  id: "example.greeting",
  project(project) {
    const greeting = { message: "Hello", greeter: "the greeting plugin" };
    project.tasks.register("hello", (task) => {
      task.description = "Prints the greeting.";
      // The action reads the extension when it runs, so it sees what the script set after applying the plugin.
      task.doLast(({ logger }) => logger.quiet(`${greeting.message} from ${greeting.greeter}`));
    });
    return greeting;
  },
});

class GreetingToFile extends Task {
  destination = () => "build/greeting.txt";
  readonly #who = this.option("who", { default: "world", description: "Whom to greet." });

  constructor() {
    super();
    this.outputs.file(() => this.destination());
  }

  override run(): void {
    fs.writeFileSync(this.project.file(this.destination), `Hello, ${this.#who()}!\n`);
  }
}

export default defineBuild((project) => {
  const greeting = project.apply(greetingPlugin);
  greeting.message = "Hi";
  greeting.greeter = "tsbuild";

  const greet = project.tasks.register("greet", GreetingToFile, (task) => {
    task.description = "Writes a greeting to a file.";
    task.destination = () => `${project.buildDir}/${project.findProperty("greetingFile") ?? "hello.txt"}`;
  });

  project.tasks.register("sayGreeting", (task) => {
    task.description = "Prints the file that greet wrote.";
    task.dependsOn(greet);
    task.doLast(({ logger }) => logger.quiet(fs.readFileSync(project.file(greet.get().destination), "utf8").trim()));
  });
});
