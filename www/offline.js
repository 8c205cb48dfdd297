// The service worker. It stores one version of the site whole, or not at all, and opens only that version.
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

/** @returns {Promise<string[]>} */
const outdated = async () => (await caches.keys()).filter((other) => other.startsWith(prefix) && other !== name);

/**
 * A page that has just loaded is of this version. If it is the only one open, none needs the older versions.
 * @returns {Promise<void>}
 */
async function deleteOutdated() {
  if (worker.registration.installing || worker.registration.waiting) return;
  if ((await worker.clients.matchAll()).length > 1) return;
  await Promise.all((await outdated()).map((other) => caches.delete(other)));
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function answer(request) {
  const address = request.url.split(/[?#]/)[0].replace(/index\.html$/, "");
  // Each version's files have addresses of their own, so a page that is still on an older one finds them too.
  const own = await caches.match(address, { cacheName: name, ignoreVary: true });
  return own ?? (await caches.match(address, { ignoreVary: true })) ?? fetch(request);
}

// `make serve` has no offline copy, and one that is left at its address would hide every change.
worker.addEventListener("install", (event) =>
  isRelease ? event.waitUntil(store()) : worker.registration.unregister(),
);
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) =>
  event.waitUntil(event.data === "loaded" ? deleteOutdated() : worker.skipWaiting()),
);
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope)) event.respondWith(answer(event.request));
});
