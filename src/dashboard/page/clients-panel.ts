import { describeIntake } from '../../client/words.js';
import { formatNumber, formatSi } from '../../scenario/units.js';
import type { StatusMessage } from '../messages.js';
import { byId, element, setNote, setText } from './dom.js';
import { count } from './format.js';
import type { Panel, Run } from './run.js';

function summary({ clientCount, clients, droppedSamples, clipping }: StatusMessage): string {
  const parts = [clientCount === 0 ? 'none connected' : `${count(clientCount)} connected`];
  if (clients.length < clientCount) parts.push(`the ${clients.length} with the most drops are listed`);
  parts.push(`${count(droppedSamples)} samples dropped in all`);
  for (const [format, { samples, clipped }] of Object.entries(clipping)) {
    if (clipped > 0) parts.push(`${formatNumber((100 * clipped) / samples, 2)} % of ${format} clipped`);
  }
  return parts.join(' · ');
}

/** A narrow page has no room for the headings, and shows each in its cell. */
function cellFor(_: string, column: number): HTMLElement {
  const cell = element('td');
  cell.dataset.heading = document.querySelectorAll('.clients th')[column].textContent!;
  return cell;
}

/** Who is connected, and what each has lost. */
export class ClientsPanel implements Panel {
  draw({ status }: Run): void {
    setNote('clients-note', summary(status));
    const body = byId<HTMLTableSectionElement>('clients');
    while (body.rows.length > status.clients.length) body.deleteRow(-1);
    status.clients.forEach((client, index) => {
      const cells = [
        String(client.id),
        client.transport,
        client.address,
        describeIntake(client),
        ...[client.sentSamples, client.droppedSamples, client.gaps].map(count),
        formatSi(client.queuedBytes, 'B', 3),
      ];
      const row = body.rows[index] ?? body.appendChild(element('tr', {}, ...cells.map(cellFor)));
      cells.forEach((text, column) => setText(row.cells[column], text));
      row.classList.toggle('bad', client.droppedSamples > 0);
    });
  }
}
