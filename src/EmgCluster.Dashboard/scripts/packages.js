import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

const stamp = "node_modules/.installed";
const turn = "obj/npm.lock";
const abandonedMs = 5 * 60_000;

/** Runs `npm ci` unless node_modules already matches the lock file. Only the checks need the tools, which are large. */
export async function install({ tools }) {
  const hash = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");
  const installed = () =>
    existsSync(stamp) && readFileSync(stamp, "utf8") === hash && (!tools || existsSync("node_modules/typescript"));
  mkdirSync("obj", { recursive: true });
  while (!installed()) {
    if (!takeTurn()) {
      await setTimeout(200);
      continue;
    }

    try {
      if (!installed()) {
        execSync(`npm ci --no-audit --loglevel=error --${tools ? "include" : "omit"}=dev`, { stdio: "inherit" });
        writeFileSync(stamp, hash);
      }
    } finally {
      rmSync(turn, { force: true });
    }
  }
}

// Two builds at once, such as Debug and Release, share one node_modules.
function takeTurn() {
  try {
    writeFileSync(turn, "", { flag: "wx" });
    return true;
  } catch (failure) {
    if (failure.code !== "EEXIST") {
      throw failure;
    }

    if (Date.now() - statSync(turn, { throwIfNoEntry: false })?.mtimeMs > abandonedMs) {
      rmSync(turn, { force: true });
    }

    return false;
  }
}
