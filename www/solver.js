// A worker's first message is the solver's module, compiled. Its `main` handles all later messages.
self.onmessage = (/** @type {MessageEvent<WebAssembly.Module>} */ event) => {
  const bindings = "./worker.js";
  import(bindings).then(({ default: start }) => start({ module_or_path: event.data })).catch(reportError);
};
