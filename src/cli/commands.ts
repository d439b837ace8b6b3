/** Each is a file beside this one that exports `register`. Only the one that is asked for is loaded. */
export const COMMANDS =
  'serve render check plot init scenarios info ctl score soak merge ber validate fit budget presets'.split(
    ' ',
  );
