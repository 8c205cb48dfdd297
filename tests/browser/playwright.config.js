import { defineConfig } from "@playwright/test";
import { launchOptions } from "./chromium.js";

export default defineConfig({
  timeout: 240_000,
  expect: { timeout: 30_000 },
  // A test spends a third of its time waiting for frames, so three keep two cores busy.
  workers: 3,
  fullyParallel: true,
  // A test that passes only at its second try is listed as flaky.
  retries: process.env.CI ? 1 : 0,
  reporter: "list",
  forbidOnly: Boolean(process.env.CI),
  use: {
    launchOptions,
    viewport: { width: 1366, height: 768 },
    locale: "en-GB",
    actionTimeout: 30_000,
    serviceWorkers: "block",
  },
});
