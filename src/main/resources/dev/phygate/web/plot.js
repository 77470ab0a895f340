/** @import {Extent, Feature, Frame, Region, Template} from "./types.js" */
/** @import {Tone} from "./widgets.js" */
import { el } from "./dom.js";
import { sentence } from "./format.js";

/** @typedef {[number, number]} Range */
/** @typedef {{range: Range, title: string, step?: number, origin?: number, label: (value: number) => string}} Axis */

const MARGIN = { left: 68, right: 12, top: 8 };
const CROSS_PIXELS = 3.5;

/**
 * @param {string} title
 * @param {Range} range
 * @returns {Axis}
 */
export function numberAxis(title, range) {
  return { range, title: sentence(title), label: (value) => `${Number(value.toPrecision(12))}` };
}

/**
 * A feature's value in one frame. It is not a number if the frame did not show the feature.
 * @param {Frame} frame
 * @param {Feature} feature
 */
export function valueIn(frame, feature) {
  return Number(frame[feature.name] ?? Number.NaN);
}

/**
 * @param {Region | Template} owner
 * @param {Feature} feature
 */
export function extentOf(owner, feature) {
  return /** @type {Extent} */ (
    owner[feature.name] ?? { centre: 0, half_width: 1e9, tested: false }
  );
}

/**
 * A range that holds these values with some room to spare.
 * @param {number[]} all
 * @returns {Range}
 */
export function around(all) {
  const values = all.filter(Number.isFinite);
  const low = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const high = values.reduce((a, b) => Math.max(a, b), low);
  // Means of equal values can differ by rounding, and so small a range would have no usable ticks.
  const isFlat = high - low <= 1e-11 * Math.abs(high);
  const room = isFlat ? Math.max(1, 1e-3 * Math.abs(high)) : 0.06 * (high - low);
  return [low - room, high + room];
}

/**
 * The edges of an accepted range. A feature that was never measured has a vast one, left out here.
 * @param {Extent} extent
 */
export function edges({ centre, half_width }) {
  return half_width < 1e8 ? [centre - half_width, centre + half_width] : [centre];
}

/**
 * @param {Frame} frame
 * @returns {Tone}
 */
function toneOf(frame) {
  if (frame.verdict === "accept") {
    return "good";
  }
  return frame.kind === "acceptance" ? "shadow" : frame.verdict === "reject" ? "bad" : "warn";
}

/** @param {[Tone, string, string][]} own the keys that come before those of failed frames */
export function legend(...own) {
  const keys = [
    ...own,
    ["bad", "✕", "Wrong radio"],
    ["warn", "✕", "Inconclusive"],
    ["shadow", "✕", "Passed only by shadow mode"],
  ];
  return el(
    "div",
    "row legend",
    ...keys.map(([tone = "", mark, text]) => el("span", {}, el("b", tone, mark), text)),
  );
}

/**
 * @param {Axis} axis
 * @param {number} most
 */
function ticks({ range: [low, high], step: given, origin = 0 }, most) {
  const rough = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = given ?? power * ([1, 2, 5].find((factor) => power * factor >= rough) ?? 10);
  const first = Math.ceil((low - origin) / step);
  const length = Math.floor((high - origin) / step) - first + 1;
  return Array.from({ length }, (_, i) => origin + (first + i) * step);
}

/** One drawing on a canvas: it paints the axes, and then maps values to pixels inside them. */
export class Drawing {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Axis} across
   * @param {Axis} up
   */
  constructor(canvas, across, up) {
    this.across = across;
    this.up = up;
    this.style = getComputedStyle(canvas);
    this.width = Math.max(1, canvas.clientWidth - MARGIN.left - MARGIN.right);
    this.height = Math.max(1, canvas.clientHeight - MARGIN.top - (across.title ? 42 : 24));
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = `11.5px ${this.style.fontFamily}`;
    this.#paintAxes();
    this.pen.beginPath();
    this.pen.rect(MARGIN.left, MARGIN.top, this.width, this.height);
    this.pen.clip();
  }

  /** @param {number} value */
  x(value) {
    const [low, high] = this.across.range;
    return MARGIN.left + (this.width * (value - low)) / (high - low);
  }

  /** @param {number} value */
  y(value) {
    const [low, high] = this.up.range;
    return MARGIN.top + (this.height * (high - value)) / (high - low);
  }

  /**
   * How far across and up a pixel is, each from 0 to 1.
   * @param {number} x
   * @param {number} y
   */
  shareAt(x, y) {
    return { across: (x - MARGIN.left) / this.width, up: 1 - (y - MARGIN.top) / this.height };
  }

  /**
   * @param {Tone | "ink" | "line" | "muted" | "card"} name
   * @param {number} [opacity]
   */
  colour(name, opacity = 1) {
    this.pen.fillStyle = this.style.getPropertyValue(`--${name}`);
    this.pen.strokeStyle = this.pen.fillStyle;
    this.pen.globalAlpha = opacity;
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} toX
   * @param {number} toY
   */
  line(x, y, toX, toY) {
    this.pen.beginPath();
    this.pen.moveTo(x, y);
    this.pen.lineTo(toX, toY);
    this.pen.stroke();
  }

  /**
   * A dot for a frame that passed, and a cross for one that did not.
   * @param {Frame} frame
   * @param {number} x
   * @param {number} y
   */
  mark(frame, x, y) {
    this.colour(toneOf(frame), 0.9);
    this.pen.lineWidth = 1.7;
    if (frame.verdict === "accept") {
      this.pen.beginPath();
      this.pen.arc(x, y, 2.2, 0, 2 * Math.PI);
      this.pen.fill();
    } else {
      this.line(x - CROSS_PIXELS, y - CROSS_PIXELS, x + CROSS_PIXELS, y + CROSS_PIXELS);
      this.line(x - CROSS_PIXELS, y + CROSS_PIXELS, x + CROSS_PIXELS, y - CROSS_PIXELS);
    }
  }

  /**
   * Text that stays legible over whatever is behind it.
   * @param {string} text
   * @param {number} x
   * @param {number} y
   */
  label(text, x, y) {
    this.colour("card", 0.9);
    Object.assign(this.pen, { lineWidth: 4, lineJoin: "round" });
    this.pen.strokeText(text, x, y);
    this.colour("ink");
    this.pen.fillText(text, x, y);
  }

  #paintAxes() {
    const { pen, across, up, width, height } = this;
    const bottom = MARGIN.top + height;
    pen.textBaseline = "middle";
    pen.textAlign = "right";
    for (const value of ticks(up, Math.max(5, height / 45))) {
      const y = Math.round(this.y(value)) + 0.5;
      this.colour("line");
      this.line(MARGIN.left, y, MARGIN.left + width, y);
      this.colour("muted");
      pen.fillText(up.label(value), MARGIN.left - 6, y);
    }
    pen.textAlign = "center";
    for (const value of ticks(across, Math.max(3, width / 70))) {
      const x = Math.round(this.x(value)) + 0.5;
      this.colour("line");
      this.line(x, MARGIN.top, x, bottom);
      this.colour("muted");
      const label = across.label(value);
      if (x + pen.measureText(label).width / 2 < MARGIN.left + width + MARGIN.right) {
        pen.fillText(label, x, bottom + 12);
      }
    }
    pen.fillText(across.title, MARGIN.left + width / 2, bottom + 32);
    pen.save();
    pen.translate(7, MARGIN.top + height / 2);
    pen.rotate(-Math.PI / 2);
    pen.fillText(up.title, 0, 0);
    pen.restore();
  }
}

/**
 * A canvas in a box, which asks to be drawn again when its size changes.
 * @param {string} description
 * @param {() => void} draw
 */
export function plotBox(description, draw) {
  const canvas = el("canvas", { role: "img", ariaLabel: description });
  new ResizeObserver(draw).observe(canvas);
  return { canvas, node: el("div", "plot", canvas) };
}
