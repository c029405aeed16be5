import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

/** A webhook receiver on loopback. It answers with `statuses` in turn, and then with `status`. */
export async function startReceiver(statuses: number[] = []) {
  const receiver = { url: '', status: 200, attempts: 0, accepted: [], close: () => server.close() };
  const server = createServer(async (request, response) => {
    const body = await json(request);
    receiver.attempts++;
    const status = statuses.shift() ?? receiver.status;
    if (status === 200) receiver.accepted.push({ headers: request.headers, body });
    response.writeHead(status, { connection: 'close' }).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  receiver.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`;
  return receiver;
}
