// The processes that a decoder command has started. Its process group holds most of them. On Linux, /proc
// also shows those that left the group (`timeout`, `setsid`, daemons), and their memory and file offsets.
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';

export const HAS_PROC = existsSync('/proc/self/stat');

/** A process may end between any two looks at it. */
function unlessGone<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

const procText = (path: string): string => unlessGone(() => readFileSync(`/proc/${path}`, 'latin1')) ?? '';

function statOf(pid: number): { ended: boolean; parent: number; session: number; startTicks: number } {
  const text = procText(`${pid}/stat`);
  const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
  return {
    // A process whose first thread has exited shows as a zombie while its other threads run.
    ended: text === '' || (fields[0] === 'Z' && Number(fields[17]) <= 1),
    parent: Number(fields[1]),
    session: Number(fields[3]),
    startTicks: Number(fields[19]),
  };
}

export class ProcessTree {
  /** Whether each process seen so far is ours. */
  private known = new Map<number, boolean>();
  private readonly startTicks: number;

  /** `leader` leads its own session, and `mark` is an entry of its environment. */
  constructor(
    private readonly leader: number,
    private readonly mark: string,
  ) {
    this.startTicks = statOf(leader).startTicks;
  }

  /** The living members. */
  scan(): number[] {
    if (!HAS_PROC) return unlessGone(() => process.kill(-this.leader, 0)) ? [this.leader] : [];
    const pids = readdirSync('/proc').map(Number).filter(Number.isInteger);
    this.known = new Map(pids.map((pid) => [pid, this.known.get(pid) ?? this.isOurs(pid)]));
    return pids.filter((pid) => this.known.get(pid) && !statOf(pid).ended);
  }

  /** Returns false when no member was left. */
  signal(name: NodeJS.Signals): boolean {
    const members = this.scan();
    for (const pid of HAS_PROC ? members : [-this.leader]) unlessGone(() => process.kill(pid, name));
    return members.length > 0;
  }

  private isOurs(pid: number): boolean {
    const { parent, session, startTicks } = statOf(pid);
    if (session === this.leader || this.known.get(parent)) return true;
    return startTicks >= this.startTicks && procText(`${pid}/environ`).includes(this.mark);
  }
}

/** Memory that is not backed by a file, resident or swapped out. A mapped input file does not count. */
export function memoryBytesOf(pids: readonly number[]): number {
  const lines = pids.flatMap((pid) => [
    ...procText(`${pid}/status`).matchAll(/^(?:RssAnon|RssShmem|VmSwap):\s*(\d+)/gm),
  ]);
  return lines.reduce((sum, line) => sum + 1024 * Number(line[1]), 0);
}

/** The furthest that any of them stands in the file at `realPath`. */
export function fileOffsetOf(pids: readonly number[], realPath: string): number {
  const offsets = pids.flatMap((pid) =>
    (unlessGone(() => readdirSync(`/proc/${pid}/fd`)) ?? [])
      .filter((fd) => unlessGone(() => readlinkSync(`/proc/${pid}/fd/${fd}`)) === realPath)
      .map((fd) => Number(/^pos:\s*(\d+)/.exec(procText(`${pid}/fdinfo/${fd}`))?.[1] ?? 0)),
  );
  return Math.max(0, ...offsets);
}
