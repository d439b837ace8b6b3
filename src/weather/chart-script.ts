// A chart's steps as the fold takes them, by the rules of a statechart.
import { type Alarm, alarmOf, type Chart, type ChartNode, type Choice, isOpen, leafOf } from './chart.js';
import { chartRegion } from './chart-region.js';
import type { Act, Course } from './course.js';
import type { Perform, Region, Script, Stagehand } from './script.js';

const NONE: readonly Alarm[] = [];

/** Of those that fall on one sample, the one that was started first. */
function firstAlarm({ alarms }: Course): Alarm | undefined {
  let first = alarms[0];
  for (const alarm of alarms) if (Math.round(alarm.dueSample) < Math.round(first.dueSample)) first = alarm;
  return first;
}

export class ChartScript implements Script {
  readonly acts: Act[];
  private readonly hasAlways: boolean;

  constructor(
    readonly chart: Chart,
    private readonly sampleRateHz: number,
  ) {
    this.acts = chart.nodes.map(({ act }) => act);
    this.hasAlways = chart.nodes.some(({ always }) => always);
  }

  region(stagehand: Stagehand): Region {
    return chartRegion(this.chart, this.sampleRateHz, stagehand);
  }

  begin(course: Course, perform: Perform): void {
    this.enter(course, perform, this.chart.initial, 0);
    this.takeAlways(course, perform);
  }

  nextSample(course: Course): number {
    return Math.round(firstAlarm(course)?.dueSample ?? Infinity);
  }

  advance(course: Course, perform: Perform): void {
    const rung = firstAlarm(course)!;
    course.alarms = course.alarms.length > 1 ? course.alarms.filter((alarm) => alarm !== rung) : NONE;
    course.movedSample = rung.dueSample;
    if (this.choose(course, perform, rung.timer, rung.lot)) this.takeAlways(course, perform);
  }

  react(course: Course, perform: Perform, sample: number, event?: string): void {
    course.movedSample = sample;
    if (event !== undefined) this.offer(course, perform, ({ on }) => on.get(event));
    this.takeAlways(course, perform);
  }

  private takeAlways(course: Course, perform: Perform): void {
    while (this.hasAlways && this.offer(course, perform, ({ always }) => always));
  }

  /** Tries the innermost node's choice, and then its parents'. Returns whether the chart moved. */
  private offer(
    course: Course,
    perform: Perform,
    choiceOf: (node: ChartNode) => Choice | undefined,
  ): boolean {
    const { lineage, isFinal } = course.node!;
    return !isFinal && lineage.toReversed().some((node) => this.choose(course, perform, choiceOf(node)));
  }

  private choose(course: Course, perform: Perform, choice?: Choice, lot?: number): boolean {
    const target = choice?.branches.find((branch) => isOpen(branch, course.elevationDeg, lot))?.target;
    if (!target) return false;
    // The parents that source and target share are not left. The target itself is always entered afresh.
    let kept = 0;
    while (kept < target.lineage.length - 1 && target.lineage[kept] === choice!.source.lineage[kept]) kept++;
    this.enter(course, perform, target, kept);
    return true;
  }

  private enter(course: Course, perform: Perform, target: ChartNode, kept: number): void {
    const { lineage } = (course.node = leafOf(target));
    const alarms = kept > 0 ? course.alarms.filter(({ timer }) => timer.source.lineage.length <= kept) : [];
    course.alarms = alarms;
    for (let depth = kept; depth < lineage.length; depth++) {
      const { isFinal, timers, act } = lineage[depth];
      if (isFinal) [course.alarms, course.endSample] = [[], Math.round(course.movedSample)];
      else perform(act);
      for (const timer of timers) alarms.push(alarmOf(timer, course, this.sampleRateHz));
    }
  }
}
