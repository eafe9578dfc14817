// The display, the train and the chart, drawn from the server's state.

import { say } from "./words.js";

export const $ = (id) => document.getElementById(id);

const LIT = [232, 244, 255, 255];
const CHART = { left: 34, right: 712, top: 8, bottom: 156, seconds: 300 };
const TIP = { out: 112, near: 88, far: 22 };

/** Leaves a text alone if it is the same, or a screen reader would repeat it. */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export const minutes = (s) => `${Math.floor(s / 60)}:${String(Math.floor(s % 60)).padStart(2, "0")}`;

const figure = (value, places = 0) => Number(value.toFixed(places)).toFixed(places); // never -0

/** The picture is 8 pages of 128 columns, and a byte's lowest bit is its top pixel. */
export function drawDisplay({ picture, rows }) {
  const { width, height } = $("display");
  const image = new ImageData(width, height);
  picture.match(/../g).forEach((hex, at) => {
    const byte = parseInt(hex, 16);
    for (let bit = 0; bit < 8; bit++) {
      const y = 8 * Math.floor(at / width) + bit;
      if ((byte >> bit) & 1) image.data.set(LIT, 4 * (y * width + (at % width)));
    }
  });
  $("display").getContext("2d").putImageData(image, 0, 0);
  $("display").ariaLabel = rows.join("\n").replaceAll("\ufffd", "");
}

export function drawTrain({ truth, probe, points, plug, stack_c, t_s }) {
  const x = probe ? TIP.near + ((TIP.far - TIP.near) * (probe - 0.5)) / points : TIP.out;
  $("wand").setAttribute("transform", `translate(${x})`);
  $("hose").setAttribute("d", `M${x + 80} 51H196`);
  $("bung").classList.toggle("on", plug);
  if (!truth) return;
  for (const text of document.querySelectorAll("[data-truth]")) {
    const { truth: name, unit, places } = text.dataset;
    write(text, `${figure(truth[name], places)} ${unit}`);
  }
  write($("stack"), `${figure(stack_c)} °C`);
  write($("velocity"), probe ? `${figure(truth.velocity_m_s, 1)} m/s` : "");
  write($("pitot"), `Δp ${figure(truth.dp_pa)} Pa`);
  write($("valve"), `${figure(100 * truth.valve)} %`);
  write($("vacuum"), `${figure(-truth.vacuum_kpa)} kPa`);
  $("pump").classList.toggle("on", truth.pump > 0);
  $("probe-heater").classList.toggle("on", truth.probe_heater_pin * truth.gate > 0);
  $("filter-heater").classList.toggle("on", truth.filter_heater_pin * truth.gate > 0);
  $("flow").classList.toggle("on", truth.meter_l_min > 0.5);
  $("flow").style.strokeDashoffset = -20 * t_s;
}

export function drawChart({ flows, truth }) {
  const { left, right, top, bottom, seconds } = CHART;
  const last_s = truth?.t_s ?? 0;
  const first_s = Math.max(last_s + 1 - seconds, 0);
  // The ideal flow sets the scale, as the rush of air that ends a leak check would dwarf it.
  const most = 10 * Math.ceil(Math.max(20, ...flows.map(([, ideal]) => 1.15 * ideal)) / 10);
  const x = (after_s) => left + ((right - left) * after_s) / seconds;
  const y = (flow) => bottom - (bottom - top) * Math.min(Math.max(flow / most, 0), 1);
  ["true", "ideal"].forEach((name, column) => {
    const line = flows.map((row, at) => `${x(at).toFixed(1)},${y(row[column]).toFixed(1)}`);
    $("chart").querySelector(`.${name}`).setAttribute("points", line.join(" "));
  });
  let grid = "";
  for (const flow of [0, most / 2, most]) {
    grid += `<path d="M${left} ${y(flow)}H${right}"/><text x="16" y="${y(flow) + 4}">${flow}</text>`;
  }
  for (let t_s = 60 * Math.ceil(first_s / 60); t_s < first_s + seconds - 5; t_s += 60) {
    grid += `<text x="${x(t_s - first_s)}" y="${bottom + 16}">${minutes(t_s)}</text>`;
  }
  $("grid").innerHTML = grid;
  $("chart").ariaLabel = say("chart");
}
