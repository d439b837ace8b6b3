// Well-behaved clients, there from the first sample. Each fills a record, and returns when its stream has closed.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect } from 'node:net';
import WebSocket from 'ws';
import { Pull, Request, Subscriber } from 'zeromq';
import { HANDSHAKES } from './handshakes.mjs';

/** With `napS` it stops reading for that long, again and again, and so must be told of gaps. */
export async function readWebSocket(url, record, { napS, signal } = {}) {
  const socket = new WebSocket(`${url}/iq?format=${record.format}`);
  let [toldOfGap, last, fault] = [false, undefined, undefined];
  socket.on('message', (data, isBinary) => {
    const expected = record.position / record.bytesPerSample;
    last = isBinary ? { sample: Number(data.readBigUInt64LE()) } : JSON.parse(data);
    if (['hello', 'weather', 'drop'].includes(last.type)) return;
    if (last.sample !== expected) fault ??= `sample ${last.sample} came in place of ${expected}`;
    if (last.type === 'gap') record.skip(last.count);
    if (isBinary && data.readUInt32LE(12) !== Number(toldOfGap))
      fault ??= `a wrong flag at sample ${expected}`;
    if (isBinary) record.add(data.subarray(16));
    toldOfGap = last.type === 'gap';
  });
  if (napS) {
    const naps = setInterval(() => (socket.isPaused ? socket.resume() : socket.pause()), 1000 * napS);
    signal.addEventListener('abort', () => {
      clearInterval(naps);
      socket.resume();
    });
  }
  const [code] = await once(socket, 'close');
  if (code !== 1000 || last?.type !== 'end') fault ??= `it closed with code ${code}, or with no end`;
  if (fault) throw new Error(`${record.name}: ${fault}.`);
}

async function readBare(port, record, greetingBytes) {
  for await (const chunk of connect(port, '127.0.0.1')) {
    record.add(chunk.subarray(greetingBytes));
    greetingBytes = Math.max(0, greetingBytes - chunk.length);
  }
}

async function readNanomsg(port, record) {
  const socket = connect(port, '127.0.0.1');
  socket.write(HANDSHAKES.nanomsg[0]);
  let [held, greeted] = [Buffer.alloc(0), false];
  for await (const chunk of socket) {
    for (held = Buffer.concat([held, chunk]); held.length >= 8; greeted = true) {
      const end = 8 + (greeted ? Number(held.readBigUInt64BE()) : 0);
      if (held.length < end) break;
      record.add(held.subarray(8, end));
      held = held.subarray(end);
    }
  }
}

async function readZmq(socket, port, record) {
  socket.events.on('disconnect', () => socket.close());
  socket.connect(`tcp://127.0.0.1:${port}`);
  if (socket instanceof Subscriber) socket.subscribe();
  const askForMore = () => socket instanceof Request && !socket.closed && socket.send('');
  await askForMore();
  for await (const [bytes] of socket) {
    record.add(bytes);
    await askForMore();
  }
}

const ZMQ_OPTIONS = { linger: 0, reconnectInterval: -1 };

export const READERS = {
  'rtl-tcp': (port, record) => readBare(port, record, 12),
  tcp: (port, record) => readBare(port, record, 0),
  'zmq-pub': (port, record) => readZmq(new Subscriber(ZMQ_OPTIONS), port, record),
  'zmq-push': (port, record) => readZmq(new Pull(ZMQ_OPTIONS), port, record),
  'zmq-rep': (port, record) => readZmq(new Request(ZMQ_OPTIONS), port, record),
  nanomsg: readNanomsg,
};

/** Returns the port to send to. */
export async function listenUdp(record) {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 2 ** 22 }, (datagram) => record.add(datagram));
  await once(socket.bind(0, '127.0.0.1').unref(), 'listening');
  return socket.address().port;
}
