import type { FadecastError } from '../../errors.js';
import type { StatusMessage } from '../messages.js';
import { byId, setText } from './dom.js';

const LABELS = {
  connecting: 'Connecting',
  running: 'Running',
  paused: 'Paused',
  waiting: 'Waiting',
  ended: 'Ended',
  failed: 'Failed',
  lost: 'No connection',
  refused: 'Refused',
};

/** How things stand between the page and the stream. */
export interface Phase {
  name: keyof typeof LABELS;
  banner?: string;
  needsToken?: boolean;
}

export const LOST: Phase = {
  name: 'lost',
  banner: 'The connection to the server is lost, so the displays are out of date. Trying again…',
};

export function endedPhase(error?: string): Phase {
  if (error !== undefined) return { name: 'failed', banner: `The stream failed: ${error}` };
  return { name: 'ended', banner: 'The stream has ended. This page picks up the next one on this address.' };
}

export function refusedPhase({ code, message }: FadecastError): Phase {
  if (code === 'STREAM_ENDED') return endedPhase();
  if (!code.startsWith('TOKEN_')) return { name: 'refused', banner: message };
  const cause = code === 'TOKEN_WRONG' ? 'That is not the server’s token.' : 'This server needs its token.';
  return {
    name: 'refused',
    banner: `${cause} It is the one given to --token, or else printed at the start.`,
    needsToken: true,
  };
}

export function phaseOf({ ended, paused, waitingFor }: StatusMessage): Phase {
  if (ended) return endedPhase();
  if (paused) return { name: 'paused' };
  if (waitingFor === 0) return { name: 'running' };
  const clients = waitingFor === 1 ? '1 more client' : `${waitingFor} more clients`;
  return {
    name: 'waiting',
    banner: `The stream is waiting for ${clients}. This page does not count as one.`,
  };
}

export const isConnected = ({ name }: Phase): boolean => ['running', 'paused', 'waiting'].includes(name);

export function showPhase({ name, banner, needsToken }: Phase): void {
  document.body.dataset.phase = name;
  document.title = name === 'running' ? 'fadecast' : `${LABELS[name]} · fadecast`;
  setText('phase', LABELS[name]);
  byId('banner').hidden = !banner;
  setText('banner-text', banner ?? '');
  byId('token-form').hidden = !needsToken;
}

export function startTokenForm(): void {
  byId('token-form').onsubmit = (event) => {
    event.preventDefault();
    location.search = new URLSearchParams({ token: byId<HTMLInputElement>('token').value.trim() }).toString();
  };
}
