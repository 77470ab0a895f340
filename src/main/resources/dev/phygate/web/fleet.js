/** @import {Device, Page, Visit} from "./types.js" */
import { get } from "./api.js";
import { addDevice } from "./dialogs.js";
import { el, show } from "./dom.js";
import { count, reading } from "./format.js";
import { card, deviceBadges, deviceLink, expiry, filterMenu, searchBox, when } from "./widgets.js";

const PAGE_ROWS = 50;
const MAX_READING_CHARS = 80;

/** @type {[string, string][]} Each heading, and the order that it asks for if any. */
const COLUMNS = [
  ["Name", "name"],
  ["State", "state"],
  ["Last seen", "last_seen"],
  ["Latest reading", ""],
  ["Certificate expires", "certificate"],
  ["Note", ""],
];

/**
 * @param {Visit} visit
 * @returns {Page}
 */
export function fleetPage(visit) {
  const offset = () => Number(visit.query.get("offset"));
  const turnTo = (/** @type {number} */ row) => visit.change({ offset: row > 0 ? `${row}` : "" });
  const previous = el("button", { onclick: () => turnTo(offset() - PAGE_ROWS) }, "Previous");
  const next = el("button", { onclick: () => turnTo(offset() + PAGE_ROWS) }, "Next");
  const add = el(
    "button",
    { className: "primary", onclick: () => addDevice(() => visit.change({})) },
    "Add device",
  );
  const states = filterMenu(visit, "show", "Show", [
    ["", "All devices"],
    ["active", "Active"],
    ["pending", "Waiting to enrol"],
    ["revoked", "Revoked"],
    ["shadow", "In shadow mode"],
  ]);
  const headings = COLUMNS.map(([text, key]) => heading(visit, text, key));
  const rows = el("tbody");
  const nothing = el("div");
  const totals = el("span", "muted");
  const position = el("span", "muted end");
  return {
    nodes: [
      card(
        "Fleet",
        el("div", "row", searchBox(visit, "Search names and notes"), states, add),
        el("div", "row", totals, position, previous, next),
        el("div", "scroll", el("table", {}, el("thead", {}, el("tr", {}, ...headings)), rows)),
        nothing,
      ),
    ],
    async refresh(status) {
      const first = offset();
      const query = Object.fromEntries(visit.query);
      /** @type {{total: number, devices: Device[]}} */
      const { total, devices } = await get("devices", { ...query, limit: `${PAGE_ROWS}` });
      const { active, pending, revoked } = status.devices;
      show(
        totals,
        `${count(active)} active · ${count(pending)} waiting to enrol · ${count(revoked)} revoked`,
      );
      show(rows, ...devices.map(row));
      show(nothing, devices.length === 0 && el("p", "empty", "There are no such devices."));
      show(
        position,
        devices.length > 0 &&
          `${count(first + 1)}–${count(first + devices.length)} of ${count(total)}`,
      );
      previous.disabled = first === 0;
      next.disabled = first + PAGE_ROWS >= total;
      headings.forEach((cell, index) => {
        const sorted = COLUMNS[index]?.[1] === (query.sort ?? "name");
        cell.ariaSort = sorted ? (query.order ?? "ascending") : null;
      });
    },
  };
}

/**
 * @param {Visit} visit
 * @param {string} text
 * @param {string} key
 */
function heading(visit, text, key) {
  const onclick = () => {
    const again = (visit.query.get("sort") ?? "name") === key && !visit.query.has("order");
    visit.change({ sort: key, order: again ? "descending" : "", offset: "" });
  };
  return el("th", {}, key ? el("button", { className: "sort", onclick }, text) : text);
}

/** @param {Device} device */
function row(device) {
  const latest =
    device.latest_base64 === null
      ? el("span", "muted", "–")
      : el("code", { title: device.latest ?? "" }, shortened(reading(device.latest_base64)));
  return el(
    "tr",
    {},
    el("td", "clip", deviceLink(device.name)),
    el("td", "nowrap", ...deviceBadges(device)),
    el("td", {}, when(device.last_seen)),
    el("td", "clip", latest),
    el("td", {}, expiry(device.certificate_expires)),
    el("td", { className: "clip muted", title: device.note }, device.note),
  );
}

/** @param {string} text */
function shortened(text) {
  return text.length > MAX_READING_CHARS ? `${text.slice(0, MAX_READING_CHARS)}…` : text;
}
