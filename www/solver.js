// A worker's first message is the compiled solver, whose `main` then takes the messages over.
importScripts("worker.js");

self.onmessage = (/** @type {MessageEvent<WebAssembly.Module>} */ event) => {
  wasm_bindgen({ module_or_path: event.data }).catch(reportError);
};
