import { BuildError } from "@tsbuild/runner";

/** For reports, which go on where a value cannot be built or decrypted. */
export function attempt<T>(read: () => T): T | BuildError {
  try {
    return read();
  } catch (error) {
    if (error instanceof BuildError) return error;
    throw error;
  }
}
