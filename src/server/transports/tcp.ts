import { joinSocket, serveSockets } from './socket-server.js';
import type { Transport } from './transport.js';

export const tcp: Transport = {
  name: 'tcp',
  argument: 'PORT',
  description: 'serve bare samples over TCP',
  formats: ['cf32', 'cs16', 'cs8', 'cu8'],
  open: (context) => serveSockets(context, (socket) => joinSocket(context, socket)),
};
