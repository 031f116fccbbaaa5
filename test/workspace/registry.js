import { createHash } from "node:crypto";
import http from "node:http";
import { gzipSync } from "node:zlib";
import { onTestFinished } from "vitest";

/** A registry on loopback that has an empty package of any name, in each of these versions. Gives its address.
 * `fields` adds to the manifests of some names. */
export async function registry(versions, fields = {}) {
  const server = http.createServer((request, response) => {
    const [name, file] = decodeURIComponent(request.url.slice(1)).split("/-/");
    if (file) return response.end(tarball(name, fields, /(\d+\.\d+\.\d+)\.tgz$/.exec(file)[1]));
    const entries = versions.map((version) => {
      const dist = {
        tarball: `${address}${name}/-/${name.replace(/.*\//, "")}-${version}.tgz`,
        shasum: createHash("sha1")
          .update(tarball(name, fields, version))
          .digest("hex"),
      };
      return [version, { name, version, ...fields[name], dist }];
    });
    const time = Object.fromEntries(versions.map((version) => [version, "2020-01-01T00:00:00.000Z"]));
    response.setHeader("content-type", "application/json");
    response.end(
      JSON.stringify({ name, "dist-tags": { latest: versions.at(-1) }, versions: Object.fromEntries(entries), time }),
    );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const address = `http://127.0.0.1:${server.address().port}/`;
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return address;
}

/** One header, one block of content, and the two empty blocks that end an archive. */
function tarball(name, manifests, version) {
  const content = JSON.stringify({ name, version, ...manifests[name] });
  const archive = Buffer.alloc(4 * 512);
  const size = content.length.toString(8).padStart(11, "0");
  const fields = {
    0: "package/package.json",
    100: "0000644",
    124: size,
    136: "00000000001",
    148: "        0",
    257: "ustar\u000000",
  };
  for (const [offset, text] of Object.entries(fields)) archive.write(text, Number(offset));
  const checksum = archive.reduce((sum, byte) => sum + byte);
  archive.write(`${checksum.toString(8).padStart(6, "0")}\0`, 148);
  archive.write(content, 512);
  return gzipSync(archive);
}
