/** @import {Feature, Page, Visit} from "./types.js" */
import { get } from "./api.js";
import { el, show } from "./dom.js";
import { MapPlot, mapLegend } from "./map-plot.js";
import { busiestRadio } from "./overview.js";
import { card, filterMenu, searchBox } from "./widgets.js";

/** @type {Map<string | null, [Feature, Feature]>} */
const PLANES = new Map([
  ["imaginary", ["cfo_hz", "image_im"]],
  ["image", ["image_re", "image_im"]],
]);

const HELP =
  "Scroll to zoom, drag to move, click to open a device. The test uses more features than these two, so regions that overlap here may not meet, and a refused frame may seem to lie inside one.";

/**
 * @param {Visit} visit
 * @returns {Page}
 */
export function mapPage(visit) {
  const plot = new MapPlot(true);
  const radios = filterMenu(visit, "radio", "Radio head", []);
  const planes = filterMenu(visit, "plane", "Features", [
    ["", "Offset × real image"],
    ["imaginary", "Offset × imaginary image"],
    ["image", "Real × imaginary image"],
  ]);
  const reset = el("button", { onclick: () => plot.reset() }, "Show all");
  const tools = el("div", "row", searchBox(visit, "Find a device"), planes, radios, reset);
  const node = card("Fingerprints", tools, plot.node, mapLegend(), el("p", "legend", HELP));
  node.classList.add("map", "large");
  let radio = "";
  return {
    nodes: [node],
    async refresh(status) {
      radio = visit.query.get("radio") ?? (radio || busiestRadio(status));
      show(
        radios,
        ...status.radios.map(({ name }) => el("option", { value: name }, `As heard by ${name}`)),
      );
      radios.value = radio;
      plot.setView(
        PLANES.get(visit.query.get("plane")) ?? ["cfo_hz", "image_re"],
        visit.query.get("search") ?? "",
      );
      plot.setData(await get("map", { radio }));
    },
  };
}
