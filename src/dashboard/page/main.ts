// Wires the feed to the panels.
import { FRAMES_PER_S, type SetupMessage, type StatusMessage, type TextMessage } from '../messages.js';
import { ChartPanel } from './chart-panel.js';
import { ClientsPanel } from './clients-panel.js';
import { followFeed } from './connection.js';
import { ConstellationPanel } from './constellation-panel.js';
import { Controls } from './controls.js';
import { EnvelopePanel } from './envelope-panel.js';
import { FaultsPanel } from './faults-panel.js';
import { GainPanel } from './gain-panel.js';
import {
  endedPhase,
  isConnected,
  LOST,
  phaseOf,
  refusedPhase,
  showPhase,
  startTokenForm,
  type Phase,
} from './phase.js';
import { Readouts } from './readouts.js';
import { ReceiverPanel } from './receiver-panel.js';
import { Run, type Panel } from './run.js';
import { startSnippets } from './snippets.js';
import { SpectrumPanel } from './spectrum-panel.js';
import { Statechart } from './statechart.js';
import { startTheme } from './theme.js';
import { TimelinePanel } from './timeline-panel.js';

const controls = new Controls();
const panels: Panel[] = [
  controls,
  new Statechart((state) => controls.setWeather(state)),
  new ChartPanel((event) => controls.sendEvent(event)),
  new FaultsPanel((name, on) => controls.setInterferer(name, on)),
  new Readouts(),
  new GainPanel(),
  new ReceiverPanel(),
  new TimelinePanel(),
  new ConstellationPanel(),
  new SpectrumPanel(),
  new EnvelopePanel(),
  new ClientsPanel(),
];
let setup: SetupMessage;
let run: Run | undefined;
let phase: Phase = { name: 'connecting' };
let drawRequest: number | undefined;

/** Draws once before the next paint, and so not at all while the tab is hidden. */
function redraw(): void {
  drawRequest ??= requestAnimationFrame(() => {
    drawRequest = undefined;
    if (run) for (const panel of panels) panel.draw(run);
    controls.enable(isConnected(phase));
  });
}

function enter(next: Phase): void {
  if (next.name !== phase.name || next.banner !== phase.banner) showPhase(next);
  phase = next;
  redraw();
}

function takeStatus(status: StatusMessage): void {
  if (run?.setup.runId !== setup.runId) {
    for (const panel of panels) panel.reset?.();
    run = new Run(setup, status);
  }
  Object.assign(run, { setup, status });
  if (status.receiver) run.scores.add(status.receiver, status.timeS, setup.sampleRate);
  enter(phaseOf(status));
}

function takeMessage(message: TextMessage): void {
  if (message.type === 'setup') setup = message;
  else if (message.type === 'status') takeStatus(message);
  else if (message.type === 'outlook') run!.outlook = message;
  else {
    controls.lastScenario = message.scenario;
    enter(endedPhase(message.error));
  }
}

startTheme(redraw);
startSnippets();
startTokenForm();
// The displays still answer when no frames come.
for (const type of ['pointermove', 'click', 'change', 'resize'])
  addEventListener(type, () => isConnected(phase) || redraw());

followFeed({
  message: takeMessage,
  frame(frame) {
    const { history, status, setup } = run!;
    history.add(frame.readings, Math.max((4 * status.speed) / FRAMES_PER_S, 2 / setup.sampleRate));
    for (const panel of panels) panel.take?.(frame, run!);
    redraw();
  },
  closed({ normally, refusal }) {
    const over = phase.name === 'ended' || phase.name === 'failed';
    if (refusal && !(over && refusal.code === 'STREAM_ENDED')) enter(refusedPhase(refusal));
    else if (!over) enter(normally ? endedPhase() : LOST);
  },
});
