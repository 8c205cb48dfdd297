// Compiles the solver once for all workers, while the page's own module is still loading.
{
  /** @type {Promise<WebAssembly.Module> | undefined} */
  let compiled;

  /** @returns {Promise<WebAssembly.Module>} */
  const compile = async () => {
    const response = await fetch("worker_bg.wasm");
    // Streaming needs this type, which not every plain web server sends.
    return response.headers.get("Content-Type") === "application/wasm"
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer());
  };

  /** @returns {Promise<WebAssembly.Module>} */
  const compileSolver = () => {
    if (!compiled) {
      compiled = compile();
      compiled.catch(() => (compiled = undefined));
    }
    return compiled;
  };

  Object.assign(window, { compileSolver });
  compileSolver();
}
