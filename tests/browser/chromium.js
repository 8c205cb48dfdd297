// How the tests start the Chromium that is installed. CHROMIUM names another one.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export { chromium } from "@playwright/test";

export function onPath(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const launchOptions = {
  // The headless shell is the same engine without the browser's windows, and opens a page with far less work.
  executablePath:
    process.env.CHROMIUM ?? onPath("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"),
  args: ["--enable-unsafe-swiftshader", "--disable-quic"],
};
