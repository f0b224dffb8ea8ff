// Asks for the server's token.

import { hasToken, rememberToken } from "./api.js";
import { h, patch } from "./dom.js";

export class Login {
  #dialog = Object.assign(document.body.appendChild(document.createElement("dialog")), { id: "login", ariaLabel: "Token" });

  /** @param {() => void} retry is called once there is another token to try */
  constructor(retry) {
    this.#dialog.setAttribute("closedby", "none"); // There is nothing behind it.
    this.#dialog.addEventListener("submit", async (event) => {
      const form = /** @type {HTMLFormElement} */ (event.target);
      event.preventDefault();
      rememberToken(String(new FormData(form).get("token")));
      form.reset();
      retry();
    });
  }

  /** @param {boolean} locked */
  show(locked) {
    if (!locked) return this.#dialog.close();
    this.#render();
    if (!this.#dialog.open) this.#dialog.showModal();
  }

  #render() {
    patch(this.#dialog, [h("form", {},
      h("h2", {}, "This page needs its token"),
      h("p", {}, "Ask whoever runs the fleet for it. This browser will remember it."),
      h("div", { class: "row" },
        h("input", { name: "token", type: "password", class: "grow", required: true, autocomplete: "current-password", placeholder: "Token", "aria-label": "Token" }),
        h("button", { class: "primary" }, "Open")),
      h("div", { role: "alert" }, hasToken() && h("p", { class: "trouble" }, "The token that was given does not open this page.")))]);
  }
}
