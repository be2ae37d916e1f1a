// Connects the page's elements to page.rs.
import init, { Playground } from "./page.js";

const DEGREES_A_PIXEL = 0.5;
const LARGEST_SIDE = 4096;
const canvas = document.querySelector("canvas");
const [controls, source, copy, notice] = ["controls", "source", "copy", "notice"].map((id) => document.getElementById(id));

/** @param {string} message */
function giveUp(message) {
  notice.textContent = message;
  document.body.className = "unavailable";
}

/**
 * @param {HTMLInputElement} input
 * @returns {number[]} its group, its control and the first of its values
 */
function placeOf(input) {
  return input.dataset.place.split(" ").map(Number);
}

/**
 * @param {HTMLInputElement} input
 * @returns {number[]}
 */
function valuesOf(input) {
  if (input.type === "color") return [1, 3, 5].map((digit) => parseInt(input.value.slice(digit, digit + 2), 16) / 255);
  return [Number(input.type === "checkbox" ? input.checked : input.value)];
}

/**
 * @param {HTMLInputElement} input
 * @param {Float32Array} values
 */
function show(input, values) {
  const hex = (part) => Math.round(part * 255).toString(16).padStart(2, "0");
  if (input.type === "checkbox") input.checked = values[0] !== 0;
  else input.value = input.type === "color" ? "#" + Array.from(values.slice(0, 3), hex).join("") : values[0];
  if (input.type === "range") input.nextElementSibling.textContent = values[0].toFixed(2);
}

/** @param {Playground} playground */
function run(playground) {
  let isDue = false;
  const draw = () => {
    isDue = false;
    for (const input of controls.querySelectorAll("[data-place]")) {
      const [group, control, first] = placeOf(input);
      show(input, playground.values(group, control).slice(first));
    }
    source.textContent = playground.c_source();
    const side = (length) => Math.min(Math.max(Math.round(length * devicePixelRatio), 1), LARGEST_SIDE);
    try {
      playground.draw(side(canvas.clientWidth), side(canvas.clientHeight));
    } catch (error) {
      giveUp(`Drawing failed: ${error.message}. Reload the page to try again.`);
    }
  };
  const redraw = () => {
    if (!isDue) requestAnimationFrame(draw);
    isDue = true;
    copy.textContent = "Copy the C";
  };

  controls.innerHTML = playground.controls_html();
  controls.addEventListener("input", ({ target }) => {
    playground.set(...placeOf(target), valuesOf(target));
    redraw();
  });
  canvas.addEventListener("pointerdown", ({ pointerId }) => canvas.setPointerCapture(pointerId));
  canvas.addEventListener("pointermove", ({ buttons, movementX, movementY }) => {
    if (!buttons) return;
    playground.turn(movementY * DEGREES_A_PIXEL, movementX * DEGREES_A_PIXEL);
    redraw();
  });
  copy.addEventListener("click", async () => {
    getSelection().selectAllChildren(source);
    copy.textContent = await navigator.clipboard.writeText(source.textContent).then(() => "Copied", () => "Selected");
  });
  new ResizeObserver(redraw).observe(canvas);
}

const NO_WEBGPU = "This page needs WebGPU, which this browser does not offer here. " +
  "Try a recent Chrome, Edge, Firefox or Safari, and load the page from https or localhost.";

try {
  if (await navigator.gpu?.requestAdapter()) {
    await init();
    run(await Playground.open(canvas));
  } else {
    giveUp(NO_WEBGPU);
  }
} catch (error) {
  giveUp(`The playground could not start: ${error.message}`);
}
