/** Each is a file beside this one that exports `register`. Only the one that is asked for is loaded. */
export const COMMANDS = 'serve render check info ctl soak merge ber validate budget presets'.split(' ');
