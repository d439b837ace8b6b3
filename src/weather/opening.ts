import { uniformStream } from '../random/keys.js';
import type { Scenario } from '../scenario/schema.js';
import { Arrivals } from './arrivals.js';
import { thresholdsOf } from './chart.js';
import { ChartScript } from './chart-script.js';
import { blankCourse, type Course } from './course.js';
import { markovChart } from './markov.js';
import type { Script } from './script.js';
import { TimelineScript } from './timeline.js';
import { userChart } from './user-chart.js';

/** All that the statechart and the fold hand to one another. */
export interface Standing {
  script: Script;
  course: Course;
  arrivals: Arrivals;
}

function scriptOf({ weather, sampleRate }: Scenario): Script {
  if (weather.chart) return new ChartScript(userChart(weather), sampleRate);
  if (weather.markov) return new ChartScript(markovChart(weather), sampleRate);
  return new TimelineScript(weather, sampleRate);
}

/** How things stand before the script's first act. */
export function opening(scenario: Scenario, script = scriptOf(scenario)): Standing {
  const arrivals = new Arrivals(scenario, scenario.weather.chart ? thresholdsOf(script.chart!) : []);
  const random = script.chart && uniformStream(scenario.seed, 'weather');
  return {
    script,
    arrivals,
    course: { ...blankCourse(scenario), random, elevationDeg: arrivals.takeLook() },
  };
}
