// node pouch.js serve DIR RECORDS.json gzip|plain   keeps the records, and serves them on loopback
// node pouch.js pull DIR URL BATCH                  replicates them, and prints the count and the milliseconds
const PouchDB = require("pouchdb");
const [verb, dir, source, option] = process.argv.slice(2);
require("fs").mkdirSync(dir, { recursive: true });
const Local = PouchDB.defaults({ prefix: dir + "/" });

async function serve() {
  await new Local("records").bulkDocs(require(source));
  const app = require("express-pouchdb")(Local, {
    mode: "minimumForPouchDB",
    overrideMode: { exclude: option === "plain" ? ["compression"] : [] },
  });
  const server = app.listen(0, "127.0.0.1", () => console.log("address=127.0.0.1:" + server.address().port));
}

async function pull() {
  const start = performance.now();
  const db = new Local("records");
  const result = await db.replicate.from(source, { batch_size: Number(option) });
  console.log(result.docs_written, performance.now() - start);
  await db.close();
}

({ serve, pull })[verb]().catch((error) => {
  console.error(error);
  process.exit(1);
});
