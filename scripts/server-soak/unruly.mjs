// Clients that misbehave, and a user who keeps changing things.
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { AFTER_READY, HANDSHAKES, ZMTP_GREETING_BYTES } from './handshakes.mjs';

const pick = (random, items) => items[Math.floor(random() * items.length)];
const rubbish = (random) =>
  Buffer.from(Array.from({ length: 1 + random() ** 3 * 20_000 }, () => random() * 256));

/** Each gets a socket that has sent its handshake, and the socket is destroyed afterwards. */
const MANNERS = {
  async join(socket, random) {
    await sleep(50 + 300 * random());
  },
  async stall(socket, random) {
    socket.pause();
    await sleep(4000 * random());
  },
  async 'half-close'(socket, random) {
    await sleep(200 * random());
    socket.end();
    await sleep(500 * random());
  },
  async reset(socket, random) {
    await sleep(200 * random());
    socket.pause();
    await sleep(200 * random());
    if (!socket.destroyed) socket.resetAndDestroy();
  },
  async rubbish(socket, random) {
    await sleep(200 * random());
    socket.write(rubbish(random));
    await sleep(300 * random());
  },
  async 'broken handshake'(socket, random) {
    if (random() < 0.7) socket.write(rubbish(random));
    await sleep(300 * random());
  },
};

/** Visits every port in every manner, in turn, `crowd` at a time until `signal`. Returns the number of visits. */
export async function misbehave(ports, { random, signal, crowd }) {
  const turns = Object.keys(MANNERS).flatMap((manner) => Object.keys(ports).map((name) => [name, manner]));
  let visits = 0;
  async function visit([transport, manner]) {
    const socket = connect({ host: '127.0.0.1', port: ports[transport], allowHalfOpen: true });
    await once(socket, 'connect');
    const handshake = pick(random, HANDSHAKES[transport]);
    const length = manner === 'broken handshake' ? random() * handshake.length : handshake.length;
    // The server may well hang up on us.
    socket.on('error', () => {}).resume();
    socket.write(handshake.subarray(0, length));
    if (transport in AFTER_READY && manner !== 'broken handshake') {
      while (socket.bytesRead <= ZMTP_GREETING_BYTES && socket.readable && !signal.aborted) await sleep(10);
      socket.write(AFTER_READY[transport]);
    }
    await MANNERS[manner](socket, random);
    socket.destroy();
  }
  const visitor = async () => {
    while (!signal.aborted) await visit(turns[visits++ % turns.length]);
  };
  await Promise.all(Array.from({ length: crowd }, visitor));
  return visits;
}

/** Makes a few changes a second until `signal`, with a bad request between. Returns the number of changes. */
export async function steer(server, url, { random, signal }) {
  const { states } = await server.status();
  const timing = () => ({ ramp: pick(random, [0, '10ms', '300ms', '2s']) });
  const changes = [
    () => server.setWeather(pick(random, states), timing()),
    () => server.followScript(timing()),
    () => server.setSnr(random() < 0.1 ? null : 30 * random(), timing()),
    () => server.setState('rain', { powerDb: -20 * random(), dopplerHz: 200 * random() }, timing()),
    () => server.send('squall'),
    () => server.setInterferer('radar', random() < 0.5),
    () => server.drop(1 + Math.floor(5000 * random()), { fill: 'zeros' }),
    () => server.pause().then(() => sleep(30).then(server.resume)),
  ];
  let count = 0;
  for (; !signal.aborted; count++) {
    await pick(random, changes)();
    const refused = await fetch(`${url}/api/weather`, { method: 'POST', body: rubbish(random) });
    if (refused.status !== 400) throw new Error(`Rubbish was answered ${refused.status}.`);
    await refused.arrayBuffer();
    await sleep(500 * random());
  }
  return count;
}
