// Reads a server's memory and CPU time from outside, with jcmd and Linux's /proc.
import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { promisify } from "node:util";

export const MIB = 2 ** 20;

export const MEASURED_JVM = [
  "-Xmx256m -XX:+ExitOnOutOfMemoryError -XX:NativeMemoryTracking=summary",
  // The heap is resident from the start, so that growth of the process means growth outside it.
  "-Xms256m -XX:+AlwaysPreTouch",
  // A full collection leaves no garbage in place, which would count as live.
  "-XX:MarkSweepDeadRatio=0",
].join(" ");

const MS_PER_CLOCK_TICK = 10;

async function jcmd(node, ...command) {
  const options = { maxBuffer: 16 * MIB };
  return (await promisify(execFile)("jcmd", [node.pid, ...command], options)).stdout;
}

function numberIn(text, pattern) {
  const match = pattern.exec(text);
  if (!match) {
    throw new Error(`Expected ${pattern} in:\n${text.slice(-2_000)}`);
  }
  return Number(match[1]);
}

/** Collects all garbage, and gives the bytes that are left. */
export async function liveHeap(node) {
  return numberIn(await jcmd(node, "GC.class_histogram"), /^Total\s+\d+\s+(\d+)/m);
}

/** In bytes. The JVM books direct buffers under "Other". */
export async function readMemory(node) {
  const heap = await liveHeap(node);
  const native = await jcmd(node, "VM.native_memory", "summary", "scale=KB");
  const status = await readFile(`/proc/${node.pid}/status`, "utf8");
  return {
    heap,
    direct: numberIn(native, /Other \(reserved=\d+KB, committed=(\d+)KB/) * 1024,
    resident: numberIn(status, /VmRSS:\s+(\d+) kB/) * 1024,
  };
}

/** User and system time of all threads, so that other load on the machine matters little. */
export async function cpuMs(node) {
  const stat = await readFile(`/proc/${node.pid}/stat`, "utf8");
  const [user, system] = stat.split(") ").at(-1).split(" ").slice(11, 13).map(Number);
  return (user + system) * MS_PER_CLOCK_TICK;
}

/** The bytes allocated up to the last collection, for a server that runs with `-Xlog:gc`. */
export function allocated(node) {
  const collections = [...node.log.matchAll(/Pause .* (\d+)M->(\d+)M/g)];
  const freed = collections.reduce((sum, [, before, after]) => sum + (before - after), 0);
  return (freed + Number(collections.at(-1)[2])) * MIB;
}
