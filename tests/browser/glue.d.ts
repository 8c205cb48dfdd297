// What scripts/finish-site.mjs defines for the service worker.
declare const RELEASE: { folder: string; files: string[] };
