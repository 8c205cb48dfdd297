// A worker is named after its module. Its first message is that module, compiled, whose `main` takes the rest over.
self.onmessage = (/** @type {MessageEvent<WebAssembly.Module>} */ event) => {
  import(`./${self.name}.js`).then(({ default: start }) => start({ module_or_path: event.data })).catch(reportError);
};
