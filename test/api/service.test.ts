import { spawn } from "node:child_process";
import { request } from "node:http";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { ROOT } from "../support/host.ts";

const { HOST, ...environment } = process.env;
let [service, lines, address] = [];
const nextLine = async () => (await lines.next()).value;

beforeAll(async () => {
  service = spawn(process.execPath, ["examples/service/server.mjs"], {
    cwd: ROOT,
    env: { ...environment, PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  lines = createInterface(service.stdout)[Symbol.asyncIterator]();
  [address] = /http:\/\/127\.0\.0\.1:\d+$/.exec(await nextLine());
});
afterAll(() => service.kill());

const send = (body, type = "application/json") =>
  request(`${address}/tours`, { method: "POST", headers: { "content-type": type }, agent: false }).end(
    typeof body === "string" ? body : JSON.stringify(body),
  );

async function post(...what) {
  const response = await new Promise((resolve, reject) =>
    send(...what)
      .on("response", resolve)
      .on("error", reject),
  );
  return [response.statusCode, await json(response)];
}

test("the service finds the shortest tour", async () => {
  const [status, answer] = await post(`{"points": [[0,0], [3,4], [3,0], [0,4]]}`);
  expect([status, answer.length, answer.tour.toSorted()]).toEqual([200, 14, [0, 1, 2, 3]]);
  expect([await nextLine(), await nextLine()]).toEqual(["Solving 4 points.", "Finished."]);
});

test.each([
  [400, "not JSON", "{"],
  [400, "'points' must be", "null"],
  [400, "points[1] must be", `{"points": [[0,0], [1,"2"]]}`],
  [400, "points[0] must be", `{"points": [[1e999,0], [1,2]]}`],
  [400, "'seconds' must be", `{"points": [[0,0], [1,2]], "seconds": 11}`],
  [413, "100000 bytes", " ".repeat(2_000_000)],
])("the service answers %d: %s", async (status, message, body) => {
  expect(await post(body)).toEqual([status, { error: expect.stringContaining(message) }]);
});

test("the service takes only JSON", async () => {
  expect(await post("{}", "text/plain")).toEqual([415, { error: "Send application/json." }]);
});

test("the service limits its runs, and clients that hang up free their places", async () => {
  const points = Array.from({ length: 300 }, (_, i) => [(i * 7919) % 1009, (i * i) % 1013]);
  const clients = [1, 2].map(() => send({ points, seconds: 10 }).on("error", () => {}));
  expect([await nextLine(), await nextLine()]).toEqual(Array(2).fill("Solving 300 points."));
  expect((await post({ points }))[0]).toBe(503);
  for (const client of clients) client.destroy();
  expect([await nextLine(), await nextLine()]).toEqual(["Aborted.", "Aborted."]);
  expect((await post({ points: points.slice(0, 2) }))[0]).toBe(200);
});
