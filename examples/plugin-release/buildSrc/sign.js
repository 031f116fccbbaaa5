// Stands in for gpg, minisign or the like: node sign.js <Ed25519 private key> <file> <signature file>
import { sign } from "node:crypto";
import fs from "node:fs";

const [keyFile, file, signatureFile] = process.argv.slice(2);
if (!keyFile || !file || !signatureFile) throw new Error("Usage: node sign.js <key> <file> <signature file>");
fs.writeFileSync(signatureFile, sign(null, fs.readFileSync(file), fs.readFileSync(keyFile)));
