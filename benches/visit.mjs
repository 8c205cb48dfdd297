// @ts-check
// A first visit over a slow network, with nothing in the browser's cache.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { serve } from "../tests/browser/server.js";
import { median } from "./figures.mjs";

/** @import { ServerResponse } from "node:http" */
/** @import { Browser } from "../tests/browser/node_modules/@playwright/test/index.js" */

/** 8 Mbit/s. */
const BYTES_PER_MS = 1000;
const LATENCY_MS = 40;
const PACKET_BYTES = 16_000;

/** Sends files gzipped, each after the latency, and all through one line of limited bandwidth. */
function slowNetwork() {
  /** @type {Map<string, Buffer>} */
  const packed = new Map();
  const network = {
    bytes: 0,
    freeAt: 0,
    /** @param {ServerResponse} response @param {string} file */
    async send(response, file) {
      const body = packed.get(file) ?? gzipSync(readFileSync(file), { level: 9 });
      packed.set(file, body);
      await sleep(LATENCY_MS);
      response.setHeader("Content-Encoding", "gzip");
      for (let start = 0; start < body.length && !response.destroyed; start += PACKET_BYTES) {
        const packet = body.subarray(start, start + PACKET_BYTES);
        // A timer fires a little late, which must not count as time that the line stood idle.
        network.freeAt = Math.max(network.freeAt, performance.now() - 5) + packet.length / BYTES_PER_MS;
        await sleep(network.freeAt - performance.now());
        network.bytes += packet.length;
        response.write(packet);
      }
      response.end();
    },
  };
  return network;
}

/** Runs in the page: resolves on the frame after the first solution has been drawn. @returns {Promise<number>} */
async function firstPicture() {
  while (!document.querySelector('[data-control="status.triangles"]')?.textContent) {
    await new Promise(requestAnimationFrame);
  }
  await new Promise(requestAnimationFrame);
  return performance.now();
}

/**
 * The median time in ms from navigation to the first picture, and the kB received by then.
 * @param {Browser} browser
 * @param {string} site The site's folder.
 * @param {string} query
 */
export async function firstVisit(browser, site, query) {
  const network = slowNetwork();
  const server = await serve(site, network.send);
  const [times, sizes] = /** @type {number[][]} */ ([[], []]);
  // The first run only has the files compressed.
  for (let run = 0; run <= 7; run++) {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, locale: "en-GB" });
    network.bytes = 0;
    await page.goto(server.url + query, { waitUntil: "commit" });
    times.push(await page.evaluate(firstPicture));
    sizes.push(network.bytes / 1000);
    await page.close();
  }
  server.close();
  return { time: median(times.slice(1)), kilobytes: median(sizes.slice(1)) };
}
