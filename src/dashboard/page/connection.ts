import { serverUrl } from '../../client/address.js';
import { request } from '../../client/request.js';
import type { FadecastError } from '../../errors.js';
import { decodeFrame, FEED_PATH, type Frame, type TextMessage } from '../messages.js';

const RETRY_MS = 1000;
/** The server sends its status many times a second, so this much silence means a dead link. */
const SILENCE_MS = 4000;
const CLOSED_NORMALLY = 1000;

export interface FeedListener {
  message(message: TextMessage): void;
  frame(frame: Frame): void;
  /** `refusal` is the server's reason, when it is there and said no. */
  closed(how: { normally: boolean; refusal?: FadecastError }): void;
}

/** A WebSocket hides why it was refused, but a plain request to the same address is told. */
async function refusalAt(url: URL): Promise<FadecastError | undefined> {
  const error = await request<undefined>(serverUrl(url, 'http')).catch((refusal: FadecastError) => refusal);
  return ['NO_SERVER', 'WEBSOCKET_ONLY', 'NOT_FADECAST'].includes(error?.code ?? '') ? undefined : error;
}

/** Follows the server's feed for as long as the page is open, and connects again whenever it breaks. */
export function followFeed(listener: FeedListener): void {
  const url = new URL(FEED_PATH + location.search, serverUrl(location.origin, 'ws'));
  const socket = new WebSocket(url);
  let opened = false;
  let watchdog: number | undefined;

  const retry = async (normally: boolean): Promise<void> => {
    clearTimeout(watchdog);
    socket.onclose = socket.onmessage = null;
    socket.close();
    listener.closed({ normally, refusal: opened ? undefined : await refusalAt(url) });
    setTimeout(() => followFeed(listener), RETRY_MS);
  };
  const watch = (): void => {
    clearTimeout(watchdog);
    watchdog = window.setTimeout(() => void retry(false), SILENCE_MS);
  };
  watch();
  socket.binaryType = 'arraybuffer';
  socket.onopen = () => (opened = true);
  socket.onclose = ({ code }) => void retry(code === CLOSED_NORMALLY);
  socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
    watch();
    if (typeof data === 'string') listener.message(JSON.parse(data) as TextMessage);
    else listener.frame(decodeFrame(data));
  };
}
