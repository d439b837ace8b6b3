// --event: lines of the decoder's output that raise events in the scenario's chart.
import type { Emulator } from '../../emulator/types.js';
import { FadecastError } from '../../errors.js';
import { compilePattern } from '../frames/match.js';

export function parseEventRule(text: string): { event: string; pattern: RegExp } {
  const [, event, source] = /^\s*([^=\s]+)\s*=([^]+)$/.exec(text) ?? [];
  if (event) return { event, pattern: compilePattern(source, '--event') };
  throw new FadecastError(
    'BAD_USAGE',
    `--event: "${text}" is not an event and a pattern. Write such as locked=SYNCED.`,
  );
}

export class EventRaiser {
  private readonly rules: (ReturnType<typeof parseEventRule> & { matched: boolean })[];
  private refusal?: string;

  constructor(
    private readonly emulator: Emulator,
    texts: readonly string[],
  ) {
    this.rules = texts.map((text) => ({ ...parseEventRule(text), matched: false }));
  }

  line(text: string): void {
    for (const rule of this.rules) {
      if (text.search(rule.pattern) < 0) continue;
      rule.matched = true;
      // A decoder may say the same in every line, and each event that is sent is saved.
      const { ended, events } = this.emulator.status();
      if (ended || !events?.includes(rule.event)) continue;
      try {
        this.emulator.send(rule.event);
      } catch (error) {
        if (!(error instanceof FadecastError)) throw error;
        this.refusal ??= `The event ${rule.event} was refused: ${error.message}`;
      }
    }
  }

  notes(): string[] {
    const unmatched = this.rules.filter(({ matched }) => !matched);
    return unmatched
      .map(({ event }) => `No line matched the pattern of --event ${event}.`)
      .concat(this.refusal ?? []);
  }
}
