// Keeps one whole version of the app on the tablet. It never touches /api or the stored work.
// The server puts two constants above this line: VERSION, and FILES, each address with its hash.

const PREFIX = `bearingbook ${self.registration.scope} `;
const CACHE = PREFIX + VERSION;

/** The hashes keep out a proxy's sign-in page, and a file of another version. */
async function fillCache() {
  const requests = Object.entries(FILES).map(([url, integrity]) => new Request(url, { integrity, cache: "no-cache" }));
  await (await caches.open(CACHE)).addAll(requests);
}

async function dropOlderVersions() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}

/** Whether the app would start with no network. Mends a cache that the browser has cleared. */
async function isComplete() {
  const kept = await (await caches.open(CACHE)).keys();
  if (kept.length === Object.keys(FILES).length) return true;
  return fillCache().then(() => true, () => false);
}

self.addEventListener("install", (event) => event.waitUntil(fillCache()));

self.addEventListener("activate", (event) => event.waitUntil(dropOlderVersions().then(() => self.clients.claim())));

self.addEventListener("message", (event) => {
  // A new version waits until it is asked for, or until the app is next opened.
  if (event.data === "take over") self.skipWaiting();
  if (event.data === "complete?") event.waitUntil(isComplete().then((answer) => event.ports[0].postMessage(answer)));
});

self.addEventListener("fetch", (event) => {
  if (event.request.method !== "GET" || !event.request.url.startsWith(self.registration.scope)) return;
  const options = { cacheName: CACHE, ignoreSearch: event.request.mode === "navigate", ignoreVary: true };
  event.respondWith(caches.match(event.request, options).then((kept) => kept ?? fetch(event.request)));
});
