// The examples whose first answers are stored in the site, the opening one first. scripts/finish-site.mjs lists them.
/** @type {string[]} */
const PRECOMPUTED = [];
const firstExample = new URLSearchParams(location.search).get("example") ?? PRECOMPUTED[0];
const answers = PRECOMPUTED.includes(firstExample) ? import(`./answers/${firstExample}.js`) : Promise.reject();
// Without stored answers the page simply asks the solver.
Object.assign(window, { precomputedReplies: answers.then((module) => module.default).catch(() => ({})) });

// Compiles the solver's module once, for all the workers.
{
  /** @type {Promise<WebAssembly.Module> | undefined} */
  let compiled;

  /** @param {Response} response @returns {Promise<WebAssembly.Module>} */
  const compile = async (response) =>
    // Streaming needs this type, which not every plain web server sends.
    response.headers.get("Content-Type") === "application/wasm"
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer());

  /** @returns {Promise<WebAssembly.Module>} */
  const compileSolver = () => {
    compiled ??= fetch("worker_bg.wasm").then(compile);
    compiled.catch(() => (compiled = undefined));
    return compiled;
  };

  Object.assign(window, { compileSolver });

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
  // Only the optimised site has a base address and an offline copy.
  if (!document.querySelector("base")) return;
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
addEventListener("TrunkApplicationStarted", () => setTimeout(keepForOfflineUse, 1000));
