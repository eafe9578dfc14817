// The console's seven keys, by mouse, touch and keyboard, and its buzzer.

import { $ } from "./draw.js";

const KEYBOARD = {
  ArrowUp: "up", ArrowDown: "down", ArrowLeft: "left", ArrowRight: "right",
  Enter: "ok", Escape: "back", Backspace: "back", s: "stop", S: "stop",
};
const REPEATING = ["up", "down"];
const REPEAT_AFTER_MS = 450;
// A tap takes the simulated finger 0.25 s. Any faster, and taps would go on after the key is let go.
const REPEAT_MS = 260;
const BEEP = { hz: 2400, s: 0.12, gain: 0.04 };

let repeat, audio, beepsHeard;

export function wireKeys(tap) {
  const letGo = () => {
    clearTimeout(repeat);
    document.querySelector("#keys .down")?.classList.remove("down");
  };
  const hold = (key, wait_ms = REPEAT_AFTER_MS) => {
    letGo();
    document.querySelector(`[data-key=${key}]`).classList.add("down");
    tap(key);
    if (REPEATING.includes(key)) repeat = setTimeout(hold, wait_ms, key, REPEAT_MS);
  };
  for (const button of document.querySelectorAll("[data-key]")) {
    button.onpointerdown = (event) => event.button || hold(button.dataset.key);
    button.onclick = (event) => event.detail || tap(button.dataset.key); // by the space bar
  }
  addEventListener("keydown", (event) => {
    const key = KEYBOARD[event.key];
    // Enter is always OK, except on the link. The space bar works the page's own buttons.
    const taken = event.target.matches(key === "ok" ? "select, a:focus-visible" : "select");
    if (!key || taken || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (!event.repeat) hold(key);
  });
  for (const type of ["keyup", "pointerup", "pointercancel", "blur"]) addEventListener(type, letGo);
}

export function buzz({ buzzer, beeps }) {
  const fresh = beeps > beepsHeard;
  beepsHeard = beeps;
  $("lamp").classList.toggle("on", buzzer || fresh);
  if (!fresh || !$("sound").checked) return;
  audio ??= new AudioContext();
  const tone = new OscillatorNode(audio, { type: "square", frequency: BEEP.hz });
  tone.connect(new GainNode(audio, { gain: BEEP.gain })).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + BEEP.s);
}
