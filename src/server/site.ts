import type { WebSocket } from 'ws';
import type { ServerStatus } from '../client/status.js';
import type { Emulator } from '../emulator/types.js';
import type { Answer } from './refusal.js';

/** What a page such as the dashboard mounts itself on. Everything here is behind the Host and Origin checks. */
export interface Site {
  /** Subscribe to its observables only while a watcher is connected, and add no gate. */
  readonly emulator: Emulator;
  status(): ServerStatus;
  /**
   * Serves `GET path`. A page needs no token. It finds one in its own address, as `?token=`, and passes it on:
   * `control(location.href)` does so by itself, and a WebSocket takes the same query.
   */
  addPage(path: string, page: () => Answer | Promise<Answer>): void;
  /**
   * Accepts WebSockets that are no clients: they neither count for `waitFor` nor hold back pace `max`.
   * They need the token, and are closed with code 1000 after the stream has ended. The handler must skip
   * its sends while `socket.bufferedAmount` is high.
   */
  addWatcher(path: string, onSocket: (socket: WebSocket, query: URLSearchParams) => void): void;
}
