import { FadecastError, messageOf } from '../errors.js';

export type Zeromq = typeof import('zeromq');

/** `zeromq` is a native, optional dependency, so it is loaded only by the flags that need it. */
export async function loadZeromq(neededBy: string): Promise<Zeromq> {
  try {
    return await import('zeromq');
  } catch (error) {
    throw new FadecastError(
      'NO_ZEROMQ',
      `${neededBy} needs the optional package zeromq. Install it beside fadecast: npm install zeromq ` +
        `(add -g if fadecast is global).\n${messageOf(error).split('\n')[0]}`,
    );
  }
}
