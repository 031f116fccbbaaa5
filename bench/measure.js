/**
 * Runs the entrants in turns, so that a change in the machine's load reaches them all. Returns a summary by label.
 * One that fails, or leaves wrong outputs, drops out and gets no figure.
 */
export async function measure(entrants, runs, budget) {
  const samples = new Map(entrants.map((entrant) => [entrant, []]));
  const errors = new Map();
  const attempt = async (entrant, step) => {
    try {
      if (!errors.has(entrant)) await step();
    } catch (error) {
      console.error(`  ${entrant.label} failed: ${error.message}`);
      errors.set(entrant, error);
    }
  };

  for (const entrant of entrants) await attempt(entrant, entrant.prepare);
  for (let round = 0; round < runs; round++) {
    for (const [entrant, taken] of samples) {
      const spent = taken.reduce((sum, { milliseconds }) => sum + milliseconds, 0);
      if (spent < budget) await attempt(entrant, async () => taken.push(await entrant.run()));
    }
  }
  return new Map(
    Array.from(samples, ([entrant, taken]) => [
      entrant.label,
      errors.has(entrant) ? { error: errors.get(entrant) } : summarize(taken),
    ]),
  );
}

function summarize(samples) {
  const times = samples.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
  const most = (field) => (samples[0][field] === undefined ? undefined : Math.max(...samples.map((s) => s[field])));
  return {
    median: (times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2,
    runs: times.length,
    megabytes: most("megabytes"),
    commands: most("commands"),
    written: most("written"),
  };
}
