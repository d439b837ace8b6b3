import { nanomsg } from './nanomsg.js';
import { rtlTcp } from './rtl-tcp.js';
import { tcp } from './tcp.js';
import type { Transport } from './transport.js';
import { udp } from './udp.js';
import { zmqPub } from './zmq-pub.js';
import { zmqPush } from './zmq-push.js';
import { zmqRep } from './zmq-rep.js';

/** Every output beside the WebSocket. A row here is all that `serve` and `startServer` need. */
export const TRANSPORTS: readonly Transport[] = [rtlTcp, tcp, udp, zmqPub, zmqPush, zmqRep, nanomsg];
