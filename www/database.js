// The browser's database of stored work, as the page's storage module calls it.
//
// A work's key is a hash of its problem, so one problem is one record. Its owners are the open documents that hold
// that problem. When one of them is edited it moves to another record, and a record goes when its last owner has left.
// A large mesh is stored apart, once for all the works that use it.
{
  /** @typedef {{key: string, time: number, json: string, mesh?: string, owners?: string[]}} Work */
  /** @typedef {{works: IDBObjectStore, meshes: IDBObjectStore}} Stores */

  // Some browsers never answer when storage is blocked.
  const PATIENCE = 5000;

  /** @type {Promise<IDBDatabase> | undefined} */
  let connection;
  /** @type {Promise<never>} */
  let timeout;
  let hasAskedToPersist = false;

  /** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
  const result = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });

  /** @returns {Promise<IDBDatabase>} */
  const connect = async () => {
    const request = indexedDB.open("galerkin-lab", 1);
    request.onupgradeneeded = () => {
      const works = request.result.createObjectStore("works", { keyPath: "key" });
      works.createIndex("owners", "owners", { multiEntry: true });
      works.createIndex("mesh", "mesh");
      request.result.createObjectStore("meshes");
    };
    const database = await result(request);
    database.onclose = database.onversionchange = () => {
      database.close();
      connection = undefined;
    };
    return database;
  };

  /** @returns {Promise<IDBDatabase>} */
  const connected = () => {
    if (!connection) {
      connection = connect();
      connection.catch(() => (connection = undefined));
      timeout = new Promise((_, reject) => setTimeout(reject, PATIENCE));
    }
    return Promise.race([connection, timeout]);
  };

  /**
   * Makes all of the action's changes, or none.
   * @template T @param {IDBTransactionMode} mode @param {(stores: Stores) => Promise<T>} action @returns {Promise<T>}
   */
  const transact = async (mode, action) => {
    const transaction = (await connected()).transaction(["works", "meshes"], mode);
    const done = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    const value = action({ works: transaction.objectStore("works"), meshes: transaction.objectStore("meshes") });
    value.catch(() => transaction.error ?? transaction.abort()).catch(() => undefined);
    return (await Promise.all([value, done]))[0];
  };

  /** @param {Stores} stores @param {Work} work @returns {Promise<void>} */
  const remove = async ({ works, meshes }, work) => {
    works.delete(work.key);
    if (work.mesh && !(await result(works.index("mesh").count(work.mesh)))) meshes.delete(work.mesh);
  };

  const workDatabase = {
    /** @returns {Promise<Work[]>} */
    list: () => transact("readonly", ({ works }) => result(works.getAll())),

    /** @param {string} key @returns {Promise<unknown>} */
    mesh: (key) => transact("readonly", ({ meshes }) => result(meshes.get(key))),

    /**
     * Moves `owner` to `work`. With `alone`, it takes the work over from any other owners.
     * @param {Work} work @param {string} owner @param {boolean} alone
     * @param {() => unknown} mesh Gives the work's mesh, should it not be stored yet.
     * @returns {Promise<void>}
     */
    save: (work, owner, alone, mesh) =>
      transact("readwrite", async (stores) => {
        const { works, meshes } = stores;
        if (work.mesh && !(await result(meshes.count(work.mesh)))) meshes.put(mesh(), work.mesh);
        /** @type {Work | undefined} */
        const same = await result(works.get(work.key));
        works.put({ ...work, owners: [...new Set([owner, ...((!alone && same?.owners) || [])])] });
        for (const old of /** @type {Work[]} */ (await result(works.index("owners").getAll(owner)))) {
          if (old.key === work.key) continue;
          const owners = old.owners?.filter((other) => other !== owner);
          if (owners?.length) works.put({ ...old, owners });
          else await remove(stores, old);
        }
        // Otherwise the browser may clear the site's data when its disk is short of room.
        if (!hasAskedToPersist) navigator.storage?.persist?.().catch(() => undefined);
        hasAskedToPersist = true;
      }),

    /** @param {Work} work @returns {Promise<void>} */
    forget: (work) => transact("readwrite", (stores) => remove(stores, work)),
  };

  Object.assign(window, { workDatabase });
  // Connecting while the page's module downloads keeps it off the way to the first picture.
  if ((new URLSearchParams(location.search).get("embed") ?? "0") === "0") connected().catch(() => undefined);
}
