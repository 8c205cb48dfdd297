// The service worker. It stores one version of the site whole, or not at all, and serves only that version.
// scripts/finish-site.mjs puts RELEASE before this text.
const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const scope = worker.registration.scope;
// Several copies of the site can share a host, and with it a store of caches.
const prefix = `galerkin-lab ${scope} `;
const isRelease = typeof RELEASE !== "undefined";
const name = isRelease ? prefix + RELEASE.folder : "";

/** @returns {Promise<void>} */
async function store() {
  // A page that names another folder means that the server is in the middle of an upload. The next visit tries again.
  const page = await fetch(scope, { cache: "no-cache" });
  const text = await page.text();
  if (!page.ok || !text.includes(RELEASE.folder)) throw new Error("The site is being updated.");
  const cache = await caches.open(name);
  await cache.addAll(RELEASE.files.map((file) => `${RELEASE.folder}/${file}`));
  await cache.put(scope, new Response(text, { headers: { "Content-Type": "text/html; charset=utf-8" } }));
}

/** @returns {Promise<void>} */
async function takeOver() {
  const outdated = (await caches.keys()).filter((other) => other.startsWith(prefix) && other !== name);
  await Promise.all(outdated.map((other) => caches.delete(other)));
  await worker.clients.claim();
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function answer(request) {
  const address = request.url.split(/[?#]/)[0].replace(/index\.html$/, "");
  return (await caches.match(address, { cacheName: name, ignoreVary: true })) ?? fetch(request);
}

// `make serve` has no offline copy, and one that is left at its address would hide every change.
worker.addEventListener("install", (event) =>
  isRelease ? event.waitUntil(store()) : worker.registration.unregister(),
);
worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
worker.addEventListener("message", () => worker.skipWaiting());
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope)) event.respondWith(answer(event.request));
});
