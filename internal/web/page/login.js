// Asks for the server's token.

import { rememberToken } from "./api.js";
import { h, patch } from "./dom.js";

export class Login {
  #dialog = Object.assign(document.body.appendChild(document.createElement("dialog")), { id: "login", ariaLabel: "Token" });

  /** @param {() => void} retry is called once there is another token to try */
  constructor(retry) {
    patch(this.#dialog, [h("form", {},
      h("h2", {}, "This page needs its token"),
      h("p", {}, "Whoever started it chose one. This browser will remember it."),
      h("label", {}, "Token ", h("input", { name: "token", required: true, autocomplete: "off", autocapitalize: "off", spellcheck: "false" })), " ",
      h("button", { class: "primary" }, "Open"))]);
    this.#dialog.addEventListener("submit", (event) => {
      const form = /** @type {HTMLFormElement} */ (event.target);
      event.preventDefault();
      rememberToken(String(new FormData(form).get("token")));
      form.reset();
      retry();
    });
  }

  /** @param {boolean} locked */
  show(locked) {
    if (locked && !this.#dialog.open) this.#dialog.showModal();
    if (!locked) this.#dialog.close();
  }
}
