// @ts-check
// The native packages, each in a process of its own.
import { execFileSync } from "node:child_process";
import { join } from "node:path";

const PEERS = ["FreeFEM", "FreeFEM with CHOLMOD", "NGSolve", "scikit-fem"];

/** @typedef {{ name: string, time: number, min: number, kernels: string[] }} PeerTiming */

/**
 * The least time of each peer on the square's grid of `cells` × `cells`, in ms, fastest first.
 * @param {number} cells
 * @param {number} runs
 * @returns {PeerTiming[]}
 */
export function timePeers(cells, runs) {
  const script = join(import.meta.dirname, "peers/time_peers.py");
  const timings = PEERS.map((name) => {
    const native = name.startsWith("FreeFEM");
    // A machine may pin an old BLAS kernel for the system's library. That would only slow the wheels' own.
    const unpinned = native ? {} : { OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
    const env = { ...process.env, ...unpinned, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
    const output = execFileSync("python3", [script, name, String(cells), String(runs)], { env, encoding: "utf8" });
    const { seconds, min, kernels } = JSON.parse(output);
    return { name, time: 1000 * Math.min(...seconds), min, kernels: native ? [] : kernels };
  });
  return timings.sort((a, b) => a.time - b.time);
}
