// The examples whose first answers are stored in the site, the opening one first. scripts/finish-site.mjs lists them.
/** @type {string[]} */
const PRECOMPUTED = [];
const firstExample = new URLSearchParams(location.search).get("example") ?? PRECOMPUTED[0];
const answers = PRECOMPUTED.includes(firstExample) ? import(`./answers/${firstExample}.js`) : Promise.reject();
// Without stored answers the page simply asks the solver.
Object.assign(window, { precomputedReplies: answers.then((module) => module.default).catch(() => ({})) });

// The size in bytes of each module. A server that compresses them does not tell. scripts/finish-site.mjs lists them.
/** @type {Record<string, number>} */
const SIZES = {};

/**
 * Fetches a module, and reports the share of it that has arrived.
 * @param {string} file @param {(share: number) => void} report @returns {Promise<Response>}
 */
async function download(file, report) {
  const response = await fetch(file);
  const size = SIZES[file] ?? Number(response.headers.get("Content-Length"));
  // A copy is counted, since the browser keeps compiled code only for the response that it fetched itself.
  const reader = response.clone().body?.getReader();
  const count = async () => {
    for (let bytes = 0, chunk; (chunk = (await reader?.read())?.value);)
      report(Math.min(1, (bytes += chunk.length) / size));
  };
  count().catch(() => undefined);
  return response;
}

// Starts the page's module behind a progress bar. Trunk.toml has the script that calls this.
{
  /** @param {string} state */
  const showSplash = (state) => document.querySelector(".splash")?.setAttribute("data-state", state);
  // The smallest module that uses SIMD.
  const simd = Uint8Array.from(atob("AGFzbQEAAAABBQFgAAF7AwIBAAoKAQgAQQD9D/1iCw=="), (byte) => byte.charCodeAt(0));
  const isSupported = "WebAssembly" in window && WebAssembly.validate(simd) && CSS.supports("selector(:has(a))");
  if (!isSupported || location.protocol === "file:") showSplash("unsupported");

  /** @param {string} script @param {string} module @returns {Promise<void>} */
  const startPage = async (script, module) => {
    const bar = document.querySelector("progress");
    const response = download(module, (share) => bar?.setAttribute("value", String(share)));
    try {
      const [{ default: start }] = await Promise.all([import(`./${script}`), response]);
      await start({ module_or_path: response });
      setTimeout(keepForOfflineUse, 1000);
    } catch (error) {
      showSplash(isSupported ? "failed" : "unsupported");
      throw error;
    }
  };
  Object.assign(window, { startPage });
}

// Compiles the solver's module once, for all the workers.
{
  /** @type {Promise<WebAssembly.Module> | undefined} */
  let compiled;
  let downloaded = 0;

  /** @param {Response} response @returns {Promise<WebAssembly.Module>} */
  const compile = async (response) =>
    // Streaming needs this type, which not every plain web server sends.
    response.headers.get("Content-Type") === "application/wasm"
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer());

  /** @returns {Promise<WebAssembly.Module>} */
  const compileSolver = () => {
    compiled ??= download("worker_bg.wasm", (share) => (downloaded = share)).then(compile);
    compiled.catch(() => (compiled = undefined));
    return compiled;
  };

  Object.assign(window, { compileSolver, downloadedShareOfSolver: () => downloaded });

  // With no stored answers, the first picture needs the solver. It follows the page's own module down the line, without
  // waiting for that to start.
  if (PRECOMPUTED.length > 0 && (location.hash || !PRECOMPUTED.includes(firstExample))) {
    new PerformanceObserver((list, observer) => {
      if (!list.getEntries().some((entry) => entry.name.endsWith(".wasm"))) return;
      observer.disconnect();
      compileSolver().catch(() => undefined);
    }).observe({ type: "resource", buffered: true });
  }
}

// Keeps the site for offline use, and tells the page when a new version is stored and waiting.
// It waits for the page, the solver and the first solve, so as not to compete with them.
/** @returns {Promise<void>} */
async function keepForOfflineUse() {
  // Only the optimised site has a base address and an offline copy. An embedded lab stores nothing.
  const isEmbedded = (new URLSearchParams(location.search).get("embed") ?? "0") !== "0";
  if (!document.querySelector("base") || isEmbedded) return;
  await Reflect.get(window, "compileSolver")().catch(() => undefined);
  for (let waited = 0; waited < 10_000 && document.documentElement.dataset.busy === "true"; waited += 250) {
    await new Promise((resolve) => setTimeout(resolve, 250));
  }
  const workers = navigator.serviceWorker;
  // There is none on plain http, nor in some private windows. The site then works online only.
  const registration = await workers?.register(new URL("offline.js", location.href)).catch(() => undefined);
  if (!registration) return;

  const offer = () => registration.waiting && workers.controller && dispatchEvent(new Event("labupdate"));
  const watch = () => registration.installing?.addEventListener("statechange", offer);
  registration.addEventListener("updatefound", watch);
  watch();
  offer();

  // Only the tab in which the user accepts the new version reloads. The others go on with the old one, and offer it too.
  let isAccepted = false;
  let controller = workers.controller;
  addEventListener("labrestart", () => {
    isAccepted = true;
    if (registration.waiting) registration.waiting.postMessage("activate");
    else location.reload();
  });
  workers.addEventListener("controllerchange", () => {
    if (isAccepted) location.reload();
    else if (controller) dispatchEvent(new Event("labupdate"));
    controller = workers.controller;
  });
  workers.controller?.postMessage("loaded");
}
