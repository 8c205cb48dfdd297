// Compiles each wasm module once, for the page and all its workers.
{
  /** @type {Map<string, Promise<WebAssembly.Module>>} */
  const compiled = new Map();

  /** @param {Response} response @returns {Promise<WebAssembly.Module>} */
  const compile = async (response) =>
    // Streaming needs this type, which not every plain web server sends.
    response.headers.get("Content-Type") === "application/wasm"
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer());

  /** @param {string} name @returns {Promise<WebAssembly.Module>} */
  const compileModule = (name) => {
    const module = compiled.get(name) ?? fetch(`${name}_bg.wasm`).then(compile);
    compiled.set(name, module);
    module.catch(() => compiled.delete(name));
    return module;
  };

  Object.assign(window, { compileModule });
  compileModule("page");
}

// Keeps the site for offline use, and tells the page when a new version is stored and waiting.
// It starts a little after the page, so as not to compete with the first picture.
setTimeout(async () => {
  const workers = navigator.serviceWorker;
  // There is none on plain http, nor in some private windows. The site then works online only.
  const registration = await workers?.register(new URL("offline.js", location.href)).catch(() => undefined);
  if (!registration) return;

  const offer = () => registration.waiting && workers.controller && dispatchEvent(new Event("labupdate"));
  const watch = () => registration.installing?.addEventListener("statechange", offer);
  registration.addEventListener("updatefound", watch);
  watch();
  offer();
  addEventListener("labrestart", () => registration.waiting?.postMessage("activate"));

  // The old version's files go when the new one takes over, so every tab follows. Each keeps its scene in its address.
  let controller = workers.controller;
  workers.addEventListener("controllerchange", () => {
    if (controller) location.reload();
    controller = workers.controller;
  });
}, 1500);
