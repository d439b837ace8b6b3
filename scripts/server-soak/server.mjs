// The server under test, as its own process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Runs a fadecast command, which does not outlive this process. */
export function fadecast(args, stdio) {
  const child = spawn(process.execPath, [CLI, ...args], { stdio });
  process.on('exit', () => child.kill('SIGKILL'));
  return { child, exit: once(child, 'close').then(([code, signal]) => code ?? signal) };
}

export async function startServe(args) {
  const { child, exit } = fadecast(['serve', ...args], ['ignore', 'inherit', 'pipe']);
  const lastLines = [];
  const joins = new Map();
  const url = await new Promise((resolve, reject) => {
    createInterface({ input: child.stderr }).on('line', (line) => {
      if (lastLines.push(line) > 20) lastLines.shift();
      const transport = /^client \d+ joined: (\S+)/.exec(line)?.[1];
      if (transport) joins.set(transport, (joins.get(transport) ?? 0) + 1);
      const address = /ws:\/\/(\S+)\/iq/.exec(line)?.[1];
      if (address) resolve(`http://${address}`);
    });
    exit.then(() => reject(new Error(`serve did not start:\n${lastLines.join('\n')}`)));
  });

  async function usage() {
    const metrics = await (await fetch(`${url}/metrics`)).text();
    const read = (name) => Number(new RegExp(`^fadecast_${name} (.*)$`, 'm').exec(metrics)[1]);
    // Linux also shows the descriptors that Node does not know of, such as ZeroMQ's.
    const descriptors = `/proc/${child.pid}/fd`;
    return {
      memoryMb: read('resident_memory_bytes') / 1e6,
      handles: read('open_handles'),
      descriptors: existsSync(descriptors) ? readdirSync(descriptors).length : 0,
    };
  }
  return { url, child, exit, joins, lastLines, usage };
}
