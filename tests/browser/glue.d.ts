// What the scripts in www/ use beyond a page's own globals.
declare function importScripts(...urls: string[]): void;
declare function wasm_bindgen(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
