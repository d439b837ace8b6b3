import { tcp } from './tcp.js';
import type { Transport } from './transport.js';

/** Every output beside the WebSocket. A row here is all that `serve` and `startServer` need. */
export const TRANSPORTS: readonly Transport[] = [tcp];
