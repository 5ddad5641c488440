import { setTimeout } from "node:timers/promises";

/** Milliseconds. Only a failing test waits this long. */
export const PATIENCE = 90_000;
const POLL = 100;

/** Returns the first truthy answer of `condition`. */
export async function until(what, condition) {
  const deadline = Date.now() + PATIENCE;
  while (Date.now() < deadline) {
    const answer = await condition();
    if (answer) return answer;
    await setTimeout(POLL);
  }
  throw new Error(`Waited in vain for ${what}`);
}

/** For keys that the editor drops when it is busy. Each attempt has a short limit of its own. */
export function retried(what, attempt) {
  return until(what, async () => {
    try {
      await attempt({ timeout: 5000 });
      return true;
    } catch (error) {
      if (error.name !== "TimeoutError") throw error;
      return false;
    }
  });
}
