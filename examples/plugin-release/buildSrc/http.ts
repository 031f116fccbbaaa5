import { BuildError } from "@tsbuild/runner";

/** Posts to `url`. Messages call it `service`, because a webhook's address is itself a secret. */
export async function post(service: string, url: string, request: RequestInit): Promise<Response> {
  const response = await fetch(url, { ...request, method: "POST" }).catch((cause: unknown) => {
    throw new BuildError(`Could not reach the ${service}.`, { cause });
  });
  if (!response.ok) throw new BuildError(`The ${service} answered ${response.status} ${response.statusText}.`);
  return response;
}
