import { setFlagsFromString } from 'node:v8';

/**
 * Keeps V8 from doubling this thread's young generation under a steady load, and with it the spent buffers that await
 * collection. Each new thread undoes this, so it is called again once they have started.
 */
export function holdYoungGeneration(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
}
