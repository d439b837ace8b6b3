/** What a scenario may hold. docs/limits.md lists these. */
export const LIMITS = {
  yamlBytes: 1024 * 1024,
  /** Keys, values, punctuation and spaces. A timeline's entry has about 22. */
  yamlTokens: 500_000,
  jsonBytes: 32 * 1024 * 1024,
  /** Counted before parsing, since memory goes by values and not by bytes. */
  jsonValues: 1_500_000,
  nesting: 32,
  aliases: 2000,
  states: 256,
  nameCharacters: 64,
  taps: 48,
  timelineEntries: 100_000,
  chartNodes: 256,
  chartDepth: 8,
  chartEvents: 64,
  /** In one node. */
  chartTimers: 16,
  /** Targets of one timer or event. */
  chartBranches: 64,
  /** In a whole chart: its targets, and the different elevations in its guards. */
  chartTargets: 4096,
  chartElevations: 64,
  changes: 100_000,
  eventsPerSecond: 10_000,
  sampleRateHz: 1e10,
  timeS: 1e9,
  /** Indices stay exact in a double, with room for the fractions that interpolation adds. */
  sampleIndex: 2 ** 50,
  decibels: 200,
  delayS: 10,
  payloadBytes: 256 * 1024 * 1024,
  rainRateMmH: 1000,
  measuredRows: 200_000,
  measuredBytes: 32 * 1024 * 1024,
} as const;
