// A chart as the text of a Mermaid state diagram.
import type { ChartView, ViewNode } from './chart-view.js';

/** Mermaid reads `#39;` as a character, so a user's text cannot end a label or add markup. */
const escaped = (text: string): string =>
  text.replace(/[^\p{L}\p{N} .,()°_%-]|%(?=%)|(?<=direction) /giu, (char) => `#${char.codePointAt(0)};`);

export function mermaidOf({ initial, nodes, edges }: ChartView): string {
  const ids = new Map(nodes.map(({ path }, index) => [path, `n${index}`]));

  function declare({ path, name, state, snrDb, final, initial: first }: ViewNode): string[] {
    const about = [state, snrDb === undefined ? undefined : `SNR ${snrDb} dB`].filter(Boolean).join(', ');
    const id = ids.get(path);
    const line = `state "${escaped(about && about !== name ? `${name} (${about})` : name)}" as ${id}`;
    if (first !== undefined) return [`${line} {`, ...family(first, path), '}'];
    return final ? [line, `${id} --> [*]`] : [line];
  }

  function family(first: string, parent?: string): string[] {
    const children = nodes.filter((node) => node.parent === parent);
    return [...children.flatMap(declare), `[*] --> ${ids.get(first)}`].map((line) => `  ${line}`);
  }

  const arrows = edges.map(
    ({ from, to, label }) => `  ${ids.get(from)} --> ${ids.get(to)}: ${escaped(label)}`,
  );
  return ['stateDiagram-v2', ...family(initial), ...arrows, ''].join('\n');
}
