import type * as Net from "node:net";
import { loadLibrary } from "../../support/installation.ts";

/** A service is ready once a port on this machine accepts connections, or a line of its output matches. */
export type Readiness = { port: number } | { output: RegExp };

/** @internal */
export async function isPortOpen(port: number): Promise<boolean> {
  const net = loadLibrary<typeof Net>("node:net");
  const accepts = (host: string): Promise<boolean> =>
    new Promise((resolve) => {
      const socket = net.connect({ host, port, timeout: 1000 });
      const finish = (isOpen: boolean) => (): void => {
        socket.destroy();
        resolve(isOpen);
      };
      socket.on("connect", finish(true)).on("error", finish(false)).on("timeout", finish(false));
    });
  return (await accepts("127.0.0.1")) || accepts("::1");
}
