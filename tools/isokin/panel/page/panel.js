// Asks the server for its state, shows it, and sends back what the person does.

import { $, drawChart, drawDisplay, drawTrain, minutes, write } from "./draw.js";
import { hint } from "./hints.js";
import { buzz, wireKeys } from "./keys.js";
import { knows, say, setLanguage } from "./words.js";

const POLL_MS = 80;
const WATCHING_SPEED = 10;

const choices = await ask("choices");
let state, built, refusal = "";
let sending = Promise.resolve();

async function ask(path, body) {
  const reply = await fetch(path, body && { method: "POST", body: JSON.stringify(body) });
  if (!reply.ok) throw new Error(await reply.text());
  return reply.json();
}

/** One at a time, so that keys arrive in the order in which they were pressed. */
function send(path, body) {
  refusal = "";
  sending = sending.then(() => ask(path, body)).catch((error) => void (refusal = error.message));
  return sending;
}

const act = (name, value) => send("act", { act: name, value });

function button(id, text, onclick) {
  return Object.assign(document.createElement("button"), { id, textContent: text, onclick });
}

function faultControl(kind, channels) {
  const id = `fault-${kind}`;
  const name = say(`fault.${kind}`);
  if (!channels.length) {
    return button(id, name, () => act($(id).ariaPressed === "true" ? "mend" : "fault", kind));
  }
  const list = Object.assign(document.createElement("select"), { id, ariaLabel: name });
  list.append(new Option(name, ""));
  list.append(...channels.map((channel) => new Option(say(`part.${channel}`), channel)));
  list.append(new Option(say("mend"), "mend"));
  list.onchange = () => {
    if (list.value === "mend") act("mend", kind);
    else act("fault", `${kind}.${list.value}`);
    list.value = "";
    list.blur();
  };
  return list;
}

/** Whatever depends on the scenario or the language. */
function build({ scenario, language, points }) {
  setLanguage(language);
  const title = (name) => (knows(`scenario.${name}`) ? say(`scenario.${name}`) : name);
  $("scenario").replaceChildren(...choices.scenarios.map((name) => new Option(title(name), name)));
  $("scenario").value = scenario;
  $("language").value = language;
  const pace = (speed) => (knows(`speed.${speed}`) ? say(`speed.${speed}`) : `${speed}×`);
  $("speeds").replaceChildren(
    ...choices.speeds.map((n) => button(`speed-${n}`, pace(n), () => act("speed", n))),
  );
  $("points").replaceChildren(
    ...Array.from({ length: points + 1 }, (_, n) =>
      button(`point-${n}`, n || say("probe.out"), () => act("probe", n)),
    ),
  );
  $("faults").replaceChildren(...Object.entries(choices.faults).map((f) => faultControl(...f)));
}

function showControls() {
  for (const name of ["deputy", "plug", "card", "power"]) write($(name), say(`${name}.${state[name]}`));
  const pressed = [`speed-${state.speed}`, `point-${state.probe}`];
  pressed.push(...state.faults.map(([kind]) => `fault-${kind}`));
  for (const control of document.querySelectorAll("#speeds > *, #points > *, #faults > *")) {
    control.ariaPressed = pressed.includes(control.id);
  }
  for (const list of document.querySelectorAll("#faults select")) {
    const struck = state.faults.filter(([kind]) => list.id === `fault-${kind}`);
    write(list.options[0], [list.ariaLabel, ...struck.map(([, at]) => say(`part.${at}`))].join(" · "));
  }
  const [advice, wanted] = hint(state);
  write($("hint"), say(`hint.${advice}`));
  document.querySelector(".wanted")?.classList.remove("wanted");
  $(wanted)?.classList.add("wanted");
  write($("clock"), say("clock", minutes(state.t_s)));
}

function showTrouble(text) {
  write($("trouble"), text);
  $("trouble").hidden = !text;
}

async function refresh() {
  try {
    state = await ask("state");
  } catch (error) {
    showTrouble(error instanceof TypeError ? say("gone") : error.message);
    return;
  }
  if (built !== state.scenario + state.language) build(state);
  built = state.scenario + state.language;
  for (const show of [drawDisplay, drawTrain, drawChart, buzz, showControls]) show(state);
  showTrouble(refusal || state.trouble);
}

function restart(event) {
  event.target.blur();
  write($("reading"), "");
  send("start", { scenario: $("scenario").value, language: $("language").value });
}

async function read(name) {
  const figures = Object.values((await act(name)) ?? {}).map((value) => value.toFixed(1));
  write($("reading"), figures.length ? say(`${name}.is`, ...figures) : "");
}

await refresh();
wireKeys((key) => act("key", key));
$("scenario").onchange = $("language").onchange = $("restart").onclick = restart;
for (const name of ["plug", "card", "power"]) $(name).onclick = () => act(name, !state[name]);
for (const side of ["impact", "static", "open"]) $(side).onclick = () => act("pitot", side);
for (const name of ["dial", "weigh", "empty"]) $(name).onclick = () => read(name);
$("deputy").onclick = () => {
  if (state.deputy || state.speed <= 1) act("speed", state.deputy ? 1 : WATCHING_SPEED);
  act("deputy", !state.deputy);
};
for (;;) {
  await new Promise((wake) => setTimeout(wake, POLL_MS));
  await refresh();
}
