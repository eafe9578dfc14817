// What a newcomer should do next: a sentence, and the button to light up.

const BY_SCREEN = {
  "job.title": ["ok"],
  "job.review": ["ok"],
  "job.short": ["short"],
  "zero.title": ["wait"],
  "heat.title": ["wait"],
  "pitot.impact": ["hands", "impact"],
  "pitot.static": ["hands", "static"],
  "pitot.holding": ["wait"],
  "pitot.open": ["hands", "open"],
  "leak.pumping": ["wait"],
  "leak.measuring": ["wait"],
  "dial.start": ["type", "dial"],
  "dial.end": ["type", "dial"],
  "dial.resume": ["type", "dial"],
  "setting.condensed": ["type", "weigh"],
  "setting.desiccant": ["type", "weigh"],
  "test.valid": ["report", "report"],
  "test.invalid": ["report", "report"],
  "test.incomplete": ["report", "report"],
};

/** The key of a hint, less its "hint.", and the id of an element. */
export function hint({ power, speed, deputy, screen, rows, probe, plug, sampled }) {
  if (!power) return ["power", "power"];
  if (!speed) return ["paused"];
  if (deputy) return ["deputy"];
  if (screen.includes("home.title")) return sampled ? ["report", "report"] : ["home"];
  const moveTo = (point) => (probe === point ? null : ["probe", `point-${point}`]);
  const firstNumber = (row) => Number(row.match(/\d+/));
  if (screen.includes("run.insert")) return moveTo(firstNumber(rows[1])) ?? ["ok"];
  if (screen.includes("run.point")) return moveTo(firstNumber(rows[0])) ?? ["sampling"];
  if (screen.includes("leak.plug")) return moveTo(0) ?? (plug ? ["ok"] : ["hands", "plug"]);
  if (screen.includes("leak.release")) return plug ? ["hands", "plug"] : ["wait"];
  return screen.map((key) => BY_SCREEN[key]).find(Boolean) ?? ["screen"];
}
