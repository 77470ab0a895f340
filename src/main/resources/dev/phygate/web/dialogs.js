/** @import {Child} from "./dom.js" */
import { explain, post } from "./api.js";
import { el, show } from "./dom.js";
import { moment } from "./format.js";
import { menu } from "./widgets.js";

/**
 * Opens a form, which closes once `act` has succeeded and shows why if it has not.
 * @param {string} title
 * @param {Child[]} body
 * @param {HTMLButtonElement} confirm
 * @param {() => Promise<void>} act
 */
function ask(title, body, confirm, act) {
  const error = el("p", { className: "error", role: "alert" });
  const cancel = el("button", { type: "button", className: "end" }, "Cancel");
  const form = el(
    "form",
    {},
    el("h1", {}, title),
    ...body,
    error,
    el("div", "row", cancel, confirm),
  );
  const dialog = openDialog(title, form);
  cancel.onclick = () => dialog.close();
  form.onsubmit = async (event) => {
    event.preventDefault();
    confirm.disabled = true;
    await act().then(
      () => dialog.close(),
      (fault) => show(error, explain(fault)),
    );
    confirm.disabled = false;
  };
}

/**
 * @param {string} title
 * @param {HTMLFormElement} form
 */
function openDialog(title, form) {
  const dialog = el("dialog", { ariaLabel: title, onclose: () => dialog.remove() }, form);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** @param {() => void} added */
export function addDevice(added) {
  const name = el("input", { required: true, maxLength: 64, spellcheck: false });
  const note = el("input", { maxLength: 200, placeholder: "For example, where it hangs" });
  const custody = menu("Signing key", [
    ["gateway", "Stays in the gateway"],
    ["device", "Made by the device, which hands it over"],
  ]);
  const fields = [
    el("label", {}, "Name", name),
    el("label", {}, "Note", note),
    el("label", {}, "Signing key", custody),
  ];
  ask("Add a device", fields, el("button", "primary", "Add"), async () => {
    showCode(await post("add", { name: name.value, note: note.value, custody: custody.value }));
    added();
  });
}

/** @param {{name: string, prefix: string, code: string, expires: string}} invitation */
function showCode({ name, prefix, code, expires }) {
  const form = el(
    "form",
    { method: "dialog" },
    el("h1", {}, "Enrolment code for ", el("bdi", {}, name)),
    el("code", "code", code),
    el(
      "p",
      {},
      el("b", {}, "Copy it now: it is not shown again. "),
      `It is good once, until ${moment(expires)}.`,
    ),
    el("p", "muted", "The device will publish under ", el("code", {}, prefix)),
    el("button", "primary end", "Done"),
  );
  openDialog("Enrolment code", form);
}

/**
 * @param {string} name
 * @param {() => void} revoked
 */
export function revokeDevice(name, revoked) {
  const warning =
    "This cannot be undone. Its readings stop verifying, old ones too, and its name is never used again.";
  ask(
    `Revoke ${name}?`,
    [el("p", {}, warning)],
    el("button", "danger", "Revoke for good"),
    async () => {
      await post("revoke", { name });
      revoked();
    },
  );
}
