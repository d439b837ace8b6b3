import { control, type ChangeAnswer } from '../../client/control.js';
import { messageOf } from '../../errors.js';
import { formatTime } from '../../scenario/units.js';
import { byId, element, notify, setText, showFieldError } from './dom.js';
import { count } from './format.js';
import type { Panel, Run } from './run.js';

/** The slider sends at most one change in this time. */
const SLIDER_MS = 150;
/** After an edit, the server's figure stays out of the SNR's fields for this long. */
const EDIT_MS = 1000;

function download(text: string, name: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Everything that steers the server. */
export class Controls implements Panel {
  /** What to save once the server has gone. */
  lastScenario?: string;
  readonly #server = control(location.href);
  readonly #ramp = byId<HTMLInputElement>('ramp');
  readonly #noise = byId<HTMLInputElement>('noise');
  readonly #snr = byId<HTMLInputElement>('snr');
  readonly #slider = byId<HTMLInputElement>('snr-slider');
  /** Commands go one after another, or a later one could overtake. */
  #sending = Promise.resolve();
  #editedMs = -Infinity;
  #typing = false;
  #sliderTimer?: number;
  #run?: Run;

  constructor() {
    byId('pause').onclick = () => {
      const verb = this.#run?.status.paused ? 'resume' : 'pause';
      this.#send(verb === 'pause' ? 'Paused' : 'Resumed', () => this.#server[verb]());
    };
    byId('follow').onclick = () =>
      this.#send('Scripted weather', () => this.#server.followScript(this.#timing()));
    byId('drop').onclick = () => this.#drop();
    byId('save').onclick = () => void this.#save();
    this.#noise.onchange = () => this.#setSnr(this.#noise.checked ? this.#snr.valueAsNumber : null);
    this.#snr.oninput = () => (this.#typing = true);
    this.#snr.onblur = () => (this.#typing = false);
    this.#snr.onchange = () => this.#setSnr(this.#snr.valueAsNumber);
    this.#slider.oninput = () => {
      this.#snr.value = this.#slider.value;
      this.#editedMs = performance.now();
      if (this.#sliderTimer !== undefined) return;
      this.#sliderTimer = window.setTimeout(() => {
        this.#sliderTimer = undefined;
        this.#setSnr(this.#slider.valueAsNumber);
      }, SLIDER_MS);
    };
    document.addEventListener('keydown', (event) => {
      const inField = (event.target as Element).matches('select, input:not([type=range], [type=checkbox])');
      if (inField || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
      const keys = [...document.querySelectorAll<HTMLElement>('[aria-keyshortcuts]')];
      keys.find((key) => key.ariaKeyShortcuts === event.key.toUpperCase())?.click();
    });
  }

  setWeather(state: string): void {
    this.#send(`Weather ${state}`, () => this.#server.setWeather(state, this.#timing()));
  }

  sendEvent(event: string): void {
    const ignored = this.#run?.status.events?.includes(event) ? '' : ', which this node ignores,';
    this.#send(`Event ${event}${ignored}`, () => this.#server.send(event));
  }

  setInterferer(name: string, on: boolean): void {
    this.#send(`Interferer ${name} ${on ? 'on' : 'off'}`, () => this.#server.setInterferer(name, on));
  }

  reset(): void {
    this.lastScenario = undefined;
    this.#run = undefined;
  }

  draw(run: Run): void {
    const { setup, status } = run;
    if (!this.#run) this.#ramp.value = this.#ramp.placeholder = formatTime(setup.rampS);
    this.#run = run;
    setText('pause', status.paused ? 'Resume' : 'Pause');
    if (this.#typing || performance.now() - this.#editedMs < EDIT_MS) return;
    this.#noise.checked = status.snrDb !== null;
    const shown = String(Number((status.snrDb ?? this.#snr.valueAsNumber).toFixed(2)));
    if (shown !== 'NaN' && this.#snr.value !== shown) this.#snr.value = shown;
    this.#slider.value = this.#snr.value;
  }

  enable(connected: boolean): void {
    for (const key of document.querySelectorAll('.needs-server')) key.toggleAttribute('disabled', !connected);
    byId<HTMLButtonElement>('save').disabled = !connected && !this.lastScenario;
  }

  #timing(): { ramp?: string } {
    return { ramp: this.#ramp.value.trim() || undefined };
  }

  #setSnr(snrDb: number | null): void {
    this.#typing = false;
    if (Number.isNaN(snrDb)) return showFieldError(this.#snr, 'The SNR is a number of dB, such as 12.5.');
    this.#editedMs = performance.now();
    this.#send(
      snrDb === null ? 'No noise' : `SNR ${snrDb} dB`,
      () => this.#server.setSnr(snrDb, this.#timing()),
      this.#snr,
    );
  }

  #drop(): void {
    const field = byId<HTMLInputElement>('drop-samples');
    const samples = field.valueAsNumber;
    if (Number.isNaN(samples)) return showFieldError(field, 'Give a number of samples, such as 1000.');
    this.#send(`${count(samples)} samples cut`, () => this.#server.drop(samples), field);
  }

  /** `field` holds the command's value, if the user typed one. */
  #send(what: string, command: () => Promise<ChangeAnswer>, field?: HTMLInputElement): void {
    this.#sending = this.#sending.then(command).then(
      ({ sample }) => {
        if (field) showFieldError(field, '');
        notify(`${what} at sample ${count(sample)}`);
      },
      (error) => {
        const message = messageOf(error);
        const culprit = /^ramp\b/.test(message) ? this.#ramp : field;
        if (culprit) showFieldError(culprit, message);
        else notify(message, 'bad');
      },
    );
  }

  async #save(): Promise<void> {
    try {
      await this.#sending;
      const text = this.lastScenario ?? JSON.stringify(await this.#server.saveScenario(), null, 2);
      download(`${text}\n`, 'fadecast-scenario.json');
    } catch (error) {
      notify(messageOf(error), 'bad');
    }
  }
}
