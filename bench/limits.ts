// Times the refusal of an input past each limit. Run: NODE_OPTIONS=--max-old-space-size=512 npm run bench -- limits
import { PAST_LIMITS } from "../test/reliability/past-limits.ts";

for (const [name, prepare] of Object.entries(PAST_LIMITS)) {
  const attempt = prepare();
  const before = process.cpuUsage();
  let outcome = "accepted";
  try {
    await attempt();
  } catch (error) {
    outcome = String(error);
  }
  const { user, system } = process.cpuUsage(before);
  console.log(`${name.padEnd(26)}${((user + system) / 1000).toFixed(0).padStart(5)} ms of CPU  ${outcome}`);
}
