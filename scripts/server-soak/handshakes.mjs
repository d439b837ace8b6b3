// The bytes that make a bare TCP socket a client of each transport.
const latin1 = (text) => Buffer.from(text, 'latin1');

export const ZMTP_GREETING_BYTES = 64;

/** ZMTP 3.0 with no security: the greeting and the READY command. */
function zmtp(type) {
  const greeting = Buffer.alloc(ZMTP_GREETING_BYTES);
  greeting.write('\xff\0\0\0\0\0\0\0\0\x7f\x03\0NULL', 'latin1');
  const ready = `\x05READY\x0bSocket-Type\0\0\0${String.fromCharCode(type.length)}${type}`;
  return Buffer.concat([greeting, latin1(`\x04${String.fromCharCode(ready.length)}${ready}`)]);
}

const upgrade = (path) =>
  latin1(
    `GET ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n` +
      `Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: ${Buffer.alloc(16).toString('base64')}\r\n\r\n`,
  );

export const HANDSHAKES = {
  websocket: [
    '/iq',
    '/iq?format=cs16',
    '/iq?format=cu8&raw=1',
    '/iq?with=gains,clean,bits',
    '/gains',
    '/bits',
    '/events',
    '/uplink',
    '/score',
  ].map(upgrade),
  'rtl-tcp': [latin1('\x01\x65\x98\x97\x20')],
  tcp: [latin1('')],
  'zmq-pub': [zmtp('SUB')],
  'zmq-push': [zmtp('PULL')],
  'zmq-rep': [zmtp('REQ')],
  nanomsg: [latin1('\0SP\0\0\x21\0\0')],
};

/** A subscription and a request. ZeroMQ hangs up if they come before it has sent its own READY. */
export const AFTER_READY = { 'zmq-pub': latin1('\0\x01\x01'), 'zmq-rep': latin1('\x01\0\0\x01\xff') };
