import { SAMPLE_FORMATS } from '../../kernels/formats.js';
import { joinSocket, serveSockets } from './socket-server.js';
import type { Transport } from './transport.js';

export const tcp: Transport = {
  name: 'tcp',
  argument: 'PORT',
  description: 'serve bare samples over TCP',
  formats: SAMPLE_FORMATS,
  open: (context) => serveSockets(context, (socket) => joinSocket(context, socket)),
};
