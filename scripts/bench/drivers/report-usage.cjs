// Preloaded into a process that is measured: says its peak memory as it exits.
process.on('exit', () => process.stderr.write(`peak ${process.resourceUsage().maxRSS / 1024} MB\n`));
