import { serverUrl } from '../../client/address.js';
import { HEADER_BYTES } from '../../client/protocol.js';
import { byId, element, notify, setText } from './dom.js';

/** None holds a name from the scenario, nor the token: the stream needs none. */
function snippetsFor(url: string): Record<string, string> {
  return {
    Python: `import asyncio, numpy
from websockets import connect

URL = "${url}"

async def main():
  async with connect(URL) as ws:
    async for m in ws:
      if isinstance(m, bytes):
        iq = numpy.frombuffer(
          m, "<c8", offset=${HEADER_BYTES})
        print(abs(iq).mean())

asyncio.run(main())`,
    JavaScript: `import { connect, gaplessBlocks }
  from 'fadecast/client';

connect('${url}')
  .pipe(gaplessBlocks())
  .subscribe(({ sample, data }) => {
    console.log(sample, data[0]);
  });`,
    'Address, with headers': url,
    'Address, bare samples': `${url}?raw=1`,
  };
}

/** Code that connects to this server, with a button to copy it. */
export function startSnippets(): void {
  const snippets = snippetsFor(new URL('/iq', serverUrl(location.origin, 'ws')).href);
  const kind = byId<HTMLSelectElement>('snippet-kind');
  kind.append(...Object.keys(snippets).map((name) => element('option', {}, name)));
  const show = (): void => setText('snippet', snippets[kind.value]);
  kind.onchange = show;
  show();
  byId('copy').onclick = async () => {
    try {
      await navigator.clipboard.writeText(snippets[kind.value]);
    } catch {
      // Over plain HTTP, only a loopback page has the clipboard API.
      getSelection()?.selectAllChildren(byId('snippet'));
      if (!document.execCommand('copy')) return notify('The snippet is selected. Copy it with the keyboard.');
    }
    notify('Copied');
  };
}
