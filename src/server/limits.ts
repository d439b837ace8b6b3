const KIB = 2 ** 10;
const MIB = 2 ** 20;

/** Clients of all transports together. */
export const MAX_CLIENTS = 1000;
/** Longer blocks are cut, so that a cf32 message with its header stays under 1 MiB. */
export const MAX_PACKET_SAMPLES = 65_536;

/** A paced client may fall this far behind before it loses blocks, within the two sizes below. */
export const QUEUE_SLACK_S = 0.5;
export const MIN_QUEUE_BYTES = 4 * MIB;
export const MAX_QUEUE_BYTES = 128 * MIB;
/** Handed to a transport and not yet written. These bytes can no longer be dropped. */
export const MAX_IN_FLIGHT_BYTES = 256 * KIB;
/** Spare packets, of all formats and parts together. */
export const MAX_POOL_BYTES = 6 * MIB;
/** The latest changes of weather and drops inside a gap, which the client still hears of. */
export const MAX_GAP_EVENTS = 1000;

/** After the last block, a client that takes nothing for this long is cut off. */
export const PACED_STALL_MS = 5000;
export const UNPACED_STALL_MS = 30_000;
/** How long clients get to take the rest when the server is told to stop. */
export const STOP_GRACE_MS = 1000;

/** Open connections to the server's own port: its clients, and room for control beside them. */
export const MAX_CONNECTIONS = MAX_CLIENTS + 200;
/** Sockets on each route that is no client, such as the dashboard's feed. */
export const MAX_WATCHERS = 32;
export const MAX_BODY_BYTES = 64 * KIB;
/** A message to any WebSocket route but the uplink and `/score`, which have the next limit. */
export const MAX_INCOMING_BYTES = 4 * KIB;
export const MAX_UPLINK_MESSAGE_BYTES = 16 * MIB;
/** With this much of the uplink waiting, its socket is no longer read. */
export const UPLINK_BUFFER_BYTES = 256 * KIB;
/** A scored receiver has lost lock when it has sent nothing for this long, and for this many symbols. */
export const RECEIVER_SILENCE_S = 1;
export const RECEIVER_SILENCE_SYMBOLS = 16_384;
/** After the last sample, the server waits for its bits until it has been silent for this long. */
export const RECEIVER_END_MS = 2000;
/** HTTP requests from one address, for each method. */
export const REQUESTS_PER_S = 200;
export const REQUEST_BURST = 500;
/** For a request's headers and body to arrive. */
export const REQUEST_TIMEOUT_MS = 10_000;
