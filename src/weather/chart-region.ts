// A chart as xstate's states: timers are delays, live events are events, and weights and elevations are guards.
import { assign } from 'xstate';
import {
  type Alarm,
  alarmOf,
  type Chart,
  type ChartNode,
  type Choice,
  isInside,
  isOpen,
  type Timer,
} from './chart.js';
import { type Course, hasEffects } from './course.js';
import { eventType, type Region, RESUME, type Stagehand } from './script.js';

type Args = { context: Course; event: { type: string; course?: Course; elevationDeg?: number } };

const update = (change: (args: Args) => Partial<Course>): unknown => assign(change as never);
const alarmFor = (timer: Timer, { alarms }: Course): Alarm | undefined =>
  alarms.find((alarm) => alarm.timer === timer);

export function chartRegion(chart: Chart, sampleRateHz: number, stagehand: Stagehand): Region {
  // To xstate a user's names could have meanings, so nodes go by number.
  const ids = new Map(chart.nodes.map((node, index) => [node, `node${index}`]));
  const delays: Region['delays'] = {};
  const moveNow = update(() => ({ movedSample: stagehand.nowSample() }));

  function transitions({ source, branches }: Choice, actions?: unknown, timer?: Timer): object[] {
    return branches.map((branch) => ({
      target: `#${ids.get(branch.target)}`,
      reenter: !isInside(branch.target, source),
      guard: ({ context }: Args) =>
        isOpen(branch, context.elevationDeg, timer && alarmFor(timer, context)!.lot),
      actions,
    }));
  }

  function delayed(timer: Timer, index: number): [string, object[]] {
    const delay = `${ids.get(timer.source)}timer${index}`;
    delays[delay] = ({ context }) =>
      stagehand.until(Math.round(alarmFor(timer, context)?.dueSample ?? Infinity));
    const ring = update(({ context }) => ({
      movedSample: alarmFor(timer, context)!.dueSample,
      alarms: context.alarms.filter((alarm) => alarm.timer !== timer),
    }));
    return [delay, [...transitions(timer, ring, timer), { actions: ring }]];
  }

  function entryOf(node: ChartNode): unknown[] {
    const enter = update(({ context, event }) => {
      if (event.type === RESUME) return context;
      if (node.isFinal) return { node, alarms: [], endSample: stagehand.nowSample() };
      // The timers that go on are those of its parents.
      const alarms = context.alarms.filter(({ timer }) => isInside(node, timer.source));
      for (const timer of node.timers) alarms.push(alarmOf(timer, context, sampleRateHz));
      return Object.assign(stagehand.performed(context, node.act), { node, alarms });
    });
    const order = ({ event }: Args): unknown => event.type === RESUME || stagehand.order(node.act);
    return hasEffects(node.act) && !node.isFinal ? [enter, order] : [enter];
  }

  function childrenOf(parent?: ChartNode): Record<string, object> {
    const children = chart.nodes.filter(({ lineage }) => lineage.at(-2) === parent);
    return Object.fromEntries(children.map((node) => [ids.get(node), configOf(node)]));
  }

  function configOf(node: ChartNode): object {
    const on = [...node.on].map(([event, choice]) => [eventType(event), transitions(choice, moveNow)]);
    return {
      id: ids.get(node),
      entry: entryOf(node),
      after: Object.fromEntries(node.timers.map(delayed)),
      on: Object.fromEntries(on),
      always: node.isFinal ? '#ended' : node.always && transitions(node.always),
      ...(node.initial && { initial: ids.get(node.initial), states: childrenOf(node) }),
    };
  }

  const resume = chart.nodes.map((node) => ({
    guard: ({ event }: Args) => event.course!.node === node,
    target: node.isFinal ? '#ended' : `#${ids.get(node)}`,
  }));
  const look = update(({ event }) => ({
    elevationDeg: event.elevationDeg,
    movedSample: stagehand.nowSample(),
  }));
  const config = {
    initial: ids.get(chart.initial),
    on: { [RESUME]: resume, elevation: { actions: look } },
    states: { ...childrenOf(), ended: { id: 'ended', type: 'final' } },
  };
  return { config, delays } as Region;
}
