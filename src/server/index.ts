export type { OutputRequest } from './outputs.js';
export { startServer, type RunningServer, type ServerOptions } from './server.js';
export type { Site } from './site.js';
export { Uplink } from './uplink.js';
