// The colours of the weather states, for the dashboard and every report. Each reads on light and on dark.

const BUILT_IN_COLOURS = new Map([
  ['clear', '#e5a820'],
  ['cloudy.partial', '#2bb596'],
  ['cloudy.full', '#a184e6'],
  ['rain', '#3d8bf2'],
]);
const OWN_COLOURS = ['#e0609a', '#7fa82b', '#e0701a', '#1aa5c8', '#b07d4f', '#c55fd6', '#d9534f', '#858f9b'];

/** `names` are all of the scenario's states, in its order, so that a user's state has one colour everywhere. */
export function stateColour(name: string, names: readonly string[]): string {
  const place = names.filter((other) => !BUILT_IN_COLOURS.has(other)).indexOf(name);
  return BUILT_IN_COLOURS.get(name) ?? OWN_COLOURS.at(place % OWN_COLOURS.length)!;
}
