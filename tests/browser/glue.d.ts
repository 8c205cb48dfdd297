// What the workers in www/ find defined: by wasm-bindgen's script, and by scripts/finish-site.mjs.
declare function wasm_bindgen(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
declare const RELEASE: { folder: string; files: string[] };
